#include "core/solvers/black_box.hpp"

#include <algorithm>

#include "core/costs/scalar_quadratic.hpp"

namespace gossipsim {

const Vector& BlackBoxSolver::minimize(const Function& function,
                                       const Eigen::Ref<const Vector>& guess, int most_steps) {
  constexpr double kRounding = 1e-15;
  next_ = ahead_ = x_ = guess;
  double streak = 0;
  double scale = 0;  // The largest size met, which sets the rounding even if the minimizer is 0.
  has_converged_ = false;
  for (int step = 0; step < most_steps && !has_converged_; ++step) {
    function.gradient(ahead_, next_);
    next_ = ahead_ - next_ / function.smoothness;
    soft_threshold({next_.data(), static_cast<std::size_t>(next_.size())},
                   function.l1 / function.smoothness);
    const double move = (next_ - ahead_).norm();
    scale = std::max(scale, next_.norm());
    subgradient_bound_ = function.smoothness * (move + kRounding * scale);
    has_converged_ = !(move > kRounding * scale);
    streak = (ahead_ - next_).dot(next_ - x_) > 0 ? 0 : streak + 1;
    ahead_ = next_ + streak / (streak + 3) * (next_ - x_);
    x_ = next_;
  }
  has_converged_ &= x_.allFinite();
  return x_;
}

}  // namespace gossipsim
