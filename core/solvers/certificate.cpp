#include "core/solvers/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <optional>
#include <vector>

#include "core/costs/gram_spectrum.hpp"
#include "core/data/matrix_operations.hpp"

namespace gossipsim {
namespace {

// The largest eigenvalue problems worth solving: with a ridge there is a good bound already.
constexpr Index kLargestOrder = 3000;
constexpr Index kLargestOrderWithRidge = 500;
// Of the matrix that stands for the Hessian of softmax.
constexpr double kMostHessianEntries = 3e7;
// A coordinate that its kink holds by less than this share of l1, or without one by less than this
// multiple of the noise, counts as free.
constexpr double kTieTolerance = 1e-8;
constexpr double kTieInNoise = 1e6;

Certificate global_bounds(Loss loss, const Penalty& penalty, const Vector& x,
                          const Vector& residual, double objective) {
  const bool attained =
      loss == Loss::kSquared || penalty.l1 > 0 || penalty.ridge > 0 || penalty.box.is_finite();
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
  } else if (penalty.box.is_finite()) {
    best.gap = std::min(best.gap, residual.dot(penalty.box.upper - penalty.box.lower));
    best.method = "subgradient norm and the size of the bounds";
  }
  return best;
}

/// The columns that may be off their kinks at a minimizer, scaled to give the Hessian a unit
/// diagonal.
struct Face {
  std::vector<Index> columns;
  Vector scales;    ///< 0 off the face.
  Vector diagonal;  ///< Of the loss's Hessian.
  Vector slack;     ///< How far the gradient may change before a column leaves its kink.
};

Face find_face(const Matrix& a, const Penalty& penalty, const Evaluation& at, const Vector& noise) {
  Face face;
  a.column_squares(at.curvatures, face.diagonal);
  face.slack = face.scales = Vector::Zero(a.columns());
  for (Index j = 0; j < a.columns(); ++j) {
    const auto [least, greatest] = penalty.slopes_at(j, at.x[j]);
    const double pull = -at.gradient[j] - penalty.ridge * at.x[j];
    face.slack[j] = std::min(pull - least, greatest - pull);
    if (face.slack[j] > (penalty.l1 > 0 ? kTieTolerance * penalty.l1 : kTieInNoise * noise[j]))
      continue;
    const double curvature = face.diagonal[j] + penalty.ridge;
    face.columns.push_back(j);
    if (curvature > 0) face.scales[j] = 1 / std::sqrt(curvature);
  }
  return face;
}

// The rank is judged without the loss's curvature, which vanishes where rows are separated.
Index face_rank(const Matrix& a, const Face& face) {
  const Vector ones = Vector::Ones(a.rows());
  const Vector squares = squared_column_norms(a);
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

// Whether every column off the face stays at its kink within the scaled radius.
bool others_stay(const Face& face, const Vector& noise, double radius) {
  const double reach = 2 * radius * std::sqrt(static_cast<double>(face.columns.size()));
  for (Index j = 0; j < noise.size(); ++j) {
    if (std::binary_search(face.columns.begin(), face.columns.end(), j)) continue;
    if (noise[j] + reach * std::sqrt(face.diagonal[j]) >= face.slack[j]) return false;
  }
  return true;
}

// Where F is m-strongly convex on a ball around x whose radius exceeds ‖residual‖/m, the ball holds
// a minimizer. Scaling the columns keeps m large when the features differ in size. The loss's
// Hessian is aᵀ diag(at.curvatures) a.
std::optional<Certificate> local_bounds(Loss loss, const Matrix& a, const Penalty& penalty,
                                        const Evaluation& at, const Vector& residual,
                                        const Vector& noise) {
  const Face face = find_face(a, penalty, at, noise);
  const Index size = std::ssize(face.columns);
  const Index order = std::min(a.rows(), size);
  const bool ridged = penalty.ridge > 0;
  if (order > (ridged ? kLargestOrderWithRidge : kLargestOrder)) return std::nullopt;
  const Index rank = ridged ? size : face_rank(a, face);
  // Along a dependence among the columns the loss is flat, but the penalty need not be.
  if (rank < size && penalty.has_kinks()) return std::nullopt;

  double convexity = rank == 0 ? 1 : 0;
  if (rank > 0 && rank <= order) {
    const auto spectrum = gram_spectrum({a, at.curvatures.cwiseSqrt(), face.scales, face.columns});
    convexity = std::max(spectrum.values[order - rank] - spectrum.rounding, 0.0);
  }
  if (ridged)
    convexity += penalty.ridge / (face.diagonal.lpNorm<Eigen::Infinity>() + penalty.ridge);
  // The logistic curvature keeps half its size while no prediction moves by more than log 2;
  // that of softmax, while none moves by half that from the mean of its row's.
  const bool logistic = loss != Loss::kSquared;
  const double farthest = loss == Loss::kSoftmax ? std::numbers::ln2 / 2 : std::numbers::ln2;
  if (logistic) convexity /= 2;
  if (!(convexity > 0)) return std::nullopt;
  const double slope = residual.cwiseProduct(face.scales).norm();
  const double radius = slope / convexity;
  if (logistic && !(radius * longest_scaled_row(a, face.scales) < farthest)) {
    return std::nullopt;
  }
  if (!others_stay(face, noise, radius)) return std::nullopt;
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
  Optimality optimality(loss);
  optimality.measure(at, penalty);
  const Vector residual = optimality.residual().cwiseAbs() + optimality.noise();
  Certificate global = global_bounds(loss.loss(), penalty, at.x, residual, objective);
  const auto bounds_with = [&](const Matrix& a) {
    return local_bounds(loss.loss(), a, penalty, at, residual, optimality.noise());
  };
  const double entries = static_cast<double>(loss.matrix().stored()) * std::pow(loss.outputs(), 2);
  if (loss.outputs() > 1 && (penalty.ridge > 0 || entries > kMostHessianEntries)) return global;
  auto local = loss.outputs() > 1 ? bounds_with(loss.as_softmax().hessian_rows(at.curvatures))
                                  : bounds_with(loss.matrix());
  if (!local || (global.gap <= local->gap && global.distance < local->distance)) return global;
  local->gap = std::min(local->gap, global.gap);
  local->distance = std::min(local->distance, global.distance);
  return *local;
}

}  // namespace gossipsim
