#include "core/solvers/black_box.hpp"

#include <algorithm>

#include "core/costs/separable_term.hpp"
#include "core/support/checkpoint.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

PenaltyProx l1_prox(double l1, const Box& box) {
  return [l1, &box](double curvature, Vector& x) { shrink_into(box, l1 / curvature, as_span(x)); };
}

void BlackBoxSolver::go_back_if_rougher(double scale) {
  constexpr double kClearOfNoise = 1e-9;
  const double distance = (momentum_.ahead() - last_point_).norm();
  if (distance <= kClearOfNoise * scale ||
      (slope_ - last_slope_).norm() <= 1.01 * smoothness_ * distance)
    return;
  smoothness_ *= 2;
  momentum_.start_at(last_point_);
  slope_ = last_slope_;
}

const Vector& BlackBoxSolver::minimize(const Function& function,
                                       const Eigen::Ref<const Vector>& guess, int most_steps) {
  constexpr double kRounding = 1e-15;
  constexpr double kNoise = 1e-12;
  slope_.resize(guess.size());
  momentum_.start_at(guess);
  smoothness_ = function.smoothness;
  const Vector& ahead = momentum_.ahead();
  double scale = 0;  // The largest size met, which sets the rounding even if the minimizer is 0.
  double least_move = kInfinity;
  int least_at = 0;
  has_converged_ = false;
  for (int step = 0; step < most_steps && !has_converged_; ++step) {
    checkpoint();
    function.gradient(ahead, slope_);
    if (function.adapts) {
      if (step > 0) go_back_if_rougher(scale);
      last_point_ = ahead;
      last_slope_ = slope_;
    }
    next_ = ahead - slope_ / smoothness_;
    function.prox(smoothness_, next_);
    const double move = (next_ - ahead).norm();
    // A step that may yet be taken back must not set the scale.
    scale = std::max(scale, (function.adapts ? ahead : next_).norm());
    subgradient_bound_ = smoothness_ * (move + kRounding * scale);
    if (move < least_move) least_at = step;
    least_move = std::min(least_move, move);
    const bool has_stalled = move <= kNoise * scale && step > 20 + least_at + least_at / 4;
    has_converged_ = !(move > kRounding * scale) || (function.adapts && has_stalled);
    momentum_.move_to(next_, momentum_.opposes(next_));
  }
  has_converged_ &= momentum_.x().allFinite();
  return momentum_.x();
}

}  // namespace gossipsim
