#include "core/solvers/optimality.hpp"

#include <cmath>
#include <limits>

#include "core/costs/scalar_quadratic.hpp"

namespace gossipsim {

Optimality::Optimality(const Matrix& a) {
  a.column_squares(Vector::Ones(a.rows()), column_norms_);
  column_norms_ = column_norms_.cwiseSqrt();
}

void Optimality::measure(const Evaluation& at, const Penalty& penalty) {
  using Limits = std::numeric_limits<double>;
  residual_ = at.gradient + penalty.ridge * (at.x - penalty.center);
  if (penalty.l1 > 0) {
    for (Index j = 0; j < residual_.size(); ++j) {
      residual_[j] = at.x[j] == 0 ? soft_threshold(residual_[j], penalty.l1)
                                  : residual_[j] + std::copysign(penalty.l1, at.x[j]);
    }
  }
  // The slopes carry their own rounding and, through the curvature, that of the predictions.
  const double slope_size = at.slopes.norm() + at.curvatures.lpNorm<Eigen::Infinity>() *
                                                   column_norms_.cwiseProduct(at.x).norm();
  const auto penalty_size =
      penalty.l1 + penalty.ridge * (at.x.array().abs() + penalty.center.array().abs());
  noise_ = Limits::epsilon() * (slope_size * column_norms_.array() + penalty_size) + Limits::min();
  worst_ = std::isfinite(noise_.sum() + residual_.sum())
               ? residual_.cwiseQuotient(noise_).lpNorm<Eigen::Infinity>()
               : Limits::quiet_NaN();
}

}  // namespace gossipsim
