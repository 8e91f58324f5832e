#include "core/solvers/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <optional>
#include <vector>

#include "core/costs/gram_spectrum.hpp"

namespace gossipsim {
namespace {

// The largest eigenvalue problems worth solving: with a ridge there is a good bound already.
constexpr Index kLargestOrder = 3000;
constexpr Index kLargestOrderWithRidge = 500;
// A zero coordinate whose gradient is this close to l1 counts as tied with the support.
constexpr double kTieTolerance = 1e-8;

Certificate global_bounds(Loss loss, const Penalty& penalty, const Vector& x,
                          const Vector& residual, double objective) {
  const bool attained = loss == Loss::kSquared || penalty.l1 > 0 || penalty.ridge > 0;
  Certificate best{objective, kInfinity, attained, "the objective is never negative"};
  if (penalty.ridge > 0) {
    best.distance = residual.norm() / penalty.ridge;
    best.gap = std::min(best.gap, 0.5 * residual.norm() * best.distance);
    best.method = "gradient norm and strong convexity";
  } else if (penalty.l1 > 0) {
    // Convexity, with l1 ‖x*‖₁ ≤ F(x).
    const double reach = x.lpNorm<1>() + objective / penalty.l1;
    best.gap = std::min(best.gap, residual.lpNorm<Eigen::Infinity>() * reach);
    best.method = "subgradient norm and a bound on the minimizer's l1 norm";
  }
  return best;
}

/// The columns that may be non-zero at a minimizer, scaled to give the Hessian a unit diagonal.
struct Face {
  std::vector<Index> columns;
  Vector scales;    ///< 0 off the face.
  Vector diagonal;  ///< Of the loss's Hessian.
};

Face find_face(const Matrix& a, const Penalty& penalty, const Evaluation& at) {
  Face face;
  a.column_squares(at.curvatures, face.diagonal);
  face.scales = Vector::Zero(a.columns());
  for (Index j = 0; j < a.columns(); ++j) {
    if (at.x[j] == 0 && std::abs(at.gradient[j]) < (1 - kTieTolerance) * penalty.l1) continue;
    const double curvature = face.diagonal[j] + penalty.ridge;
    face.columns.push_back(j);
    if (curvature > 0) face.scales[j] = 1 / std::sqrt(curvature);
  }
  return face;
}

// The rank is judged without the loss's curvature, which vanishes where rows are separated.
Index face_rank(const Matrix& a, const Face& face) {
  const Vector ones = Vector::Ones(a.rows());
  Vector squares;
  a.column_squares(ones, squares);
  Vector scales = Vector::Zero(a.columns());
  for (const Index j : face.columns) scales[j] = squares[j] > 0 ? 1 / std::sqrt(squares[j]) : 0;
  return gram_spectrum({a, ones, scales, face.columns}).rank();
}

double longest_scaled_row(const Matrix& a, const Vector& scales) {
  double longest = 0;
  for (Index row = 0; row < a.rows(); ++row) {
    double squares = 0;
    a.for_each(row, [&](Index j, double value) { squares += std::pow(value * scales[j], 2); });
    longest = std::max(longest, squares);
  }
  return std::sqrt(longest);
}

// Whether every column off the face keeps its gradient below l1 within the scaled radius.
bool others_stay_zero(const Face& face, const Evaluation& at, const Vector& noise, double l1,
                      double radius) {
  const double reach = 2 * radius * std::sqrt(static_cast<double>(face.columns.size()));
  for (Index j = 0; j < at.x.size(); ++j) {
    if (std::binary_search(face.columns.begin(), face.columns.end(), j)) continue;
    const double largest =
        std::abs(at.gradient[j]) + noise[j] + reach * std::sqrt(face.diagonal[j]);
    if (largest >= l1) return false;
  }
  return true;
}

// Where F is m-strongly convex on a ball around x whose radius exceeds ‖residual‖/m, the ball holds
// a minimizer. Scaling the columns keeps m large when the features differ in size.
std::optional<Certificate> local_bounds(const RowLoss& loss, const Penalty& penalty,
                                        const Evaluation& at, const Vector& residual,
                                        const Vector& noise) {
  const Matrix& a = loss.matrix();
  const Face face = find_face(a, penalty, at);
  const Index size = std::ssize(face.columns);
  const Index order = std::min(a.rows(), size);
  const bool ridged = penalty.ridge > 0;
  if (order > (ridged ? kLargestOrderWithRidge : kLargestOrder)) return std::nullopt;
  const Index rank = ridged ? size : face_rank(a, face);
  // Along a dependence among the columns the loss is flat, but an l1 term need not be.
  if (rank < size && penalty.l1 > 0) return std::nullopt;

  double convexity = rank == 0 ? 1 : 0;
  if (rank > 0 && rank <= order) {
    const auto spectrum = gram_spectrum({a, at.curvatures.cwiseSqrt(), face.scales, face.columns});
    convexity = std::max(spectrum.values[order - rank] - spectrum.rounding, 0.0);
  }
  if (ridged)
    convexity += penalty.ridge / (face.diagonal.lpNorm<Eigen::Infinity>() + penalty.ridge);
  // The logistic curvature keeps half its size while no prediction moves by more than log 2.
  const bool logistic = loss.loss() == Loss::kLogistic;
  if (logistic) convexity /= 2;
  if (!(convexity > 0)) return std::nullopt;
  const double slope = residual.cwiseProduct(face.scales).norm();
  const double radius = slope / convexity;
  if (logistic && !(radius * longest_scaled_row(a, face.scales) < std::numbers::ln2)) {
    return std::nullopt;
  }
  if (!others_stay_zero(face, at, noise, penalty.l1, radius)) return std::nullopt;
  const double gap = 0.5 * slope * radius;
  if (rank < size) {
    return Certificate{gap, kInfinity, true,
                       "gradient norm and curvature on the numerical range of the data"};
  }
  return Certificate{gap, radius * face.scales.lpNorm<Eigen::Infinity>(), true,
                     "gradient norm and local strong convexity"};
}

}  // namespace

Certificate certify(const RowLoss& loss, const Penalty& penalty, const Evaluation& at,
                    double objective) {
  Optimality optimality(loss.matrix());
  optimality.measure(at, penalty);
  const Vector residual = optimality.residual().cwiseAbs() + optimality.noise();
  Certificate global = global_bounds(loss.loss(), penalty, at.x, residual, objective);
  auto local = local_bounds(loss, penalty, at, residual, optimality.noise());
  if (!local || (global.gap <= local->gap && global.distance < local->distance)) return global;
  local->gap = std::min(local->gap, global.gap);
  local->distance = std::min(local->distance, global.distance);
  return *local;
}

}  // namespace gossipsim
