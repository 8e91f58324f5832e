#include "core/problems/curvature.hpp"

#include <algorithm>

namespace gossipsim {

double largest_eigenvalue(const SymmetricMap& hessian, Eigen::Index size) {
  constexpr Eigen::Index kSteps = 16;
  return size == 0 ? 0 : Lanczos(hessian, fixed_noise(size), std::min(kSteps, size)).largest();
}

Curvature mean_curvature(const SymmetricMap& hessian, const Eigen::VectorXd& x, double l1,
                         std::size_t agents) {
  constexpr Eigen::Index kMostSteps = 100;
  // Of the penalty's secant slope l1/|x|. Simply leaving out the zeros would make `least` jump
  // whenever one more coordinate becomes 0.
  constexpr double kShareOfSecant = 0.03;
  const double largest = largest_eigenvalue(hessian, x.size());
  if (!(largest > 0)) return {};
  Eigen::VectorXd held = Eigen::VectorXd::Zero(x.size());
  if (l1 > 0) held = (kShareOfSecant * l1 / x.array().abs()).min(largest);
  const auto add_product = [&](const Eigen::VectorXd& v, Eigen::VectorXd& out) {
    hessian(v, out);
    out += held.cwiseProduct(v);
  };
  const Lanczos seen(add_product, x.isZero(0) ? fixed_noise(x.size()) : x,
                     std::min(kMostSteps, 3 * x.size()));
  const auto count = static_cast<double>(agents);
  return {.least = std::min(seen.least_that_matters(), largest) / count,
          .largest = largest / count,
          .least_with_null_directions = std::min(seen.least_excited(), largest) / count};
}

}  // namespace gossipsim
