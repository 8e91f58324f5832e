// Arnoldi's method, restarted from the part of its basis that grows fastest.

#include "sim/theory/growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/types.hpp"

namespace gossipsim {
namespace {

constexpr Eigen::Index kLargestBasis = 30;
constexpr Eigen::Index kSmallestBasis = 8;
constexpr Eigen::Index kMostBasisEntries = 40'000'000;
// What is left of a new vector below this share is rounding, and would bring in modes that x lacks.
constexpr double kNothingNew = 1e-9;

// Repeated squaring needs no care for complex or repeated eigenvalues. Leaves a high power.
double log_radius_by_squaring(Eigen::MatrixXd& matrix) {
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
  const Eigen::Index most = std::min(kLargestBasis, kMostBasisEntries / x.size());
  if (most < kSmallestBasis) return std::nullopt;
  Eigen::MatrixXd basis(x.size(), most);
  for (double earlier = kInfinity;;) {
    double rest = x.stableNorm();
    if (rest == 0) return -kInfinity;
    Eigen::MatrixXd seen = Eigen::MatrixXd::Zero(most + 1, most);
    Eigen::Index size = 0;
    bool is_closed = false;
    while (size < most && !is_closed) {
      basis.col(size) = x /= rest;
      if (!apply(x) || !x.allFinite()) return std::nullopt;
      const double length = x.norm();
      for (int pass = 0; pass < 2; ++pass) {
        const Eigen::VectorXd along = basis.leftCols(size + 1).transpose() * x;
        x.noalias() -= basis.leftCols(size + 1) * along;
        seen.col(size).head(size + 1) += along;
      }
      rest = seen(size + 1, size) = x.norm();
      is_closed = rest <= kNothingNew * length;
      ++size;
    }
    Eigen::MatrixXd power = seen.topLeftCorner(size, size);
    const double growth = log_radius_by_squaring(power);
    if (is_closed ||
        std::abs(growth - std::exchange(earlier, growth)) <= 1e-6 * std::abs(growth) + 1e-10)
      return growth;
    x = basis.leftCols(size) * power.col(0);
  }
}

}  // namespace gossipsim
