#include "core/solvers/warm_start.hpp"

#include <limits>

#include "core/costs/scalar_quadratic.hpp"
#include "core/solvers/momentum.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {

void warm_start(const RowLoss& loss, const Penalty& penalty, Index steps, Vector& x) {
  Evaluation ahead = loss.blank_evaluation();
  Evaluation next = ahead;
  ahead.x = x;
  loss.evaluate(ahead);
  Vector stiffness;
  loss.hessian_diagonal(ahead.curvatures, stiffness);
  stiffness = stiffness.cwiseMax(std::numeric_limits<double>::min());
  Momentum momentum(Momentum::Weights::kStreak);
  momentum.start_at(x);
  for (Index step = 0; step < steps; ++step) {
    checkpoint();
    for (Index j = 0; j < x.size(); ++j) {
      const double pull =
          stiffness[j] * ahead.x[j] - ahead.gradient[j] + penalty.ridge * penalty.center[j];
      next.x[j] =
          penalty.box.nearest(j, soft_threshold(pull, penalty.l1) / (stiffness[j] + penalty.ridge));
    }
    loss.evaluate(next);
    const auto move = next.x - ahead.x;
    if (!(loss.rise_above_tangent(ahead, next) <= 0.5 * stiffness.dot(move.cwiseAbs2()))) {
      stiffness *= 1.5;
      continue;
    }
    // The step is measured in the stiffness, and so is whether it opposes the momentum.
    momentum.move_to(next.x, stiffness.cwiseProduct(move).dot(next.x - x) < 0);
    ahead.x = momentum.ahead();
    x = next.x;
    loss.evaluate(ahead);
  }
}

}  // namespace gossipsim
