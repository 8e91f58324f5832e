#include "core/solvers/black_box.hpp"

#include <algorithm>
#include <cstddef>

#include "core/costs/scalar_quadratic.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {

const Vector& BlackBoxSolver::minimize(const Function& function,
                                       const Eigen::Ref<const Vector>& guess, int most_steps) {
  constexpr double kRounding = 1e-15;
  next_ = guess;
  momentum_.start_at(guess);
  const Vector& ahead = momentum_.ahead();
  double scale = 0;  // The largest size met, which sets the rounding even if the minimizer is 0.
  has_converged_ = false;
  for (int step = 0; step < most_steps && !has_converged_; ++step) {
    checkpoint();
    function.gradient(ahead, next_);
    next_ = ahead - next_ / function.smoothness;
    soft_threshold({next_.data(), static_cast<std::size_t>(next_.size())},
                   function.l1 / function.smoothness);
    function.box.project(next_);
    const double move = (next_ - ahead).norm();
    scale = std::max(scale, next_.norm());
    subgradient_bound_ = function.smoothness * (move + kRounding * scale);
    has_converged_ = !(move > kRounding * scale);
    momentum_.move_to(next_, momentum_.opposes(next_));
  }
  has_converged_ &= momentum_.x().allFinite();
  return momentum_.x();
}

}  // namespace gossipsim
