#include "core/solvers/optimality.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/data/matrix_operations.hpp"

namespace gossipsim {

Optimality::Optimality(const RowLoss& loss) {
  const Vector squares = squared_column_norms(loss.matrix());
  column_norms_ = squares.cwiseSqrt().replicate(loss.outputs(), 1);
}

void Optimality::measure(const Evaluation& at, const Penalty& penalty) {
  using Limits = std::numeric_limits<double>;
  residual_ = at.gradient + penalty.ridge * (at.x - penalty.center);
  if (penalty.has_kinks()) {
    for (Index j = 0; j < residual_.size(); ++j) {
      const auto [least, greatest] = penalty.slopes_at(j, at.x[j]);
      residual_[j] += std::clamp(-residual_[j], least, greatest);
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
