// Arnoldi's method, with restarts.

#include "sim/theory/growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/checkpoint.hpp"
#include "core/support/types.hpp"

namespace gossipsim {
namespace {

constexpr Eigen::Index kLargestBasis = 120;
constexpr Eigen::Index kStepsPerLook = 8;
constexpr Eigen::Index kMostBasisEntries = 40'000'000;
// What is left of a new vector below this share is rounding, and would bring in modes that x lacks.
constexpr double kNothingNew = 1e-9;

// Repeated squaring needs no care for complex or repeated eigenvalues.
double log_radius_by_squaring(Eigen::MatrixXd matrix) {
  double log_radius = 0;
  for (int squarings = 0; squarings < 40; ++squarings) {
    const double size = matrix.norm();
    if (size == 0) return -kInfinity;
    log_radius += std::ldexp(std::log(size), -squarings);
    matrix /= size;
    matrix = matrix.lazyProduct(matrix).eval();
  }
  return log_radius;
}

}  // namespace

std::optional<double> log_growth(const std::function<bool(Eigen::VectorXd&)>& apply,
                                 Eigen::VectorXd x) {
  const Eigen::Index most =
      std::min(kLargestBasis, kMostBasisEntries / x.size()) / kStepsPerLook * kStepsPerLook;
  if (most < 2 * kStepsPerLook) return std::nullopt;
  Eigen::MatrixXd basis(x.size(), most);
  for (double earlier = kInfinity;;) {
    double rest = x.stableNorm();
    if (rest == 0) return -kInfinity;
    Eigen::MatrixXd seen = Eigen::MatrixXd::Zero(most + 1, most);
    for (Eigen::Index size = 1; size <= most; ++size) {
      checkpoint();
      basis.col(size - 1) = x /= rest;
      if (!apply(x) || !x.allFinite()) return std::nullopt;
      const double length = x.norm();
      for (int pass = 0; pass < 2; ++pass) {
        const Eigen::VectorXd along = basis.leftCols(size).transpose() * x;
        x.noalias() -= basis.leftCols(size) * along;
        seen.col(size - 1).head(size) += along;
      }
      rest = seen(size, size - 1) = x.norm();
      const bool is_closed = rest <= kNothingNew * length;
      if (!is_closed && size % kStepsPerLook != 0) continue;
      const double growth = log_radius_by_squaring(seen.topLeftCorner(size, size));
      const double change = std::abs(growth - std::exchange(earlier, growth));
      if (is_closed || change <= 1e-6 * std::abs(growth) + 1e-10) return growth;
    }
    // Only a few times as far as the basis has seen. Its fastest part alone could be the wrong one.
    Eigen::VectorXd ahead = Eigen::VectorXd::Unit(most, 0);
    for (Eigen::Index step = 0; step < 3 * most; ++step)
      ahead = (seen.topRows(most) * ahead).normalized();
    x = basis * ahead;
  }
}

}  // namespace gossipsim
