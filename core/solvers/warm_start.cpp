#include "core/solvers/warm_start.hpp"

#include <limits>

#include "core/costs/scalar_quadratic.hpp"

namespace gossipsim {

void warm_start(const RowLoss& loss, const Penalty& penalty, Index steps, Vector& x) {
  Evaluation ahead = loss.blank_evaluation();
  Evaluation next = ahead;
  ahead.x = x;
  loss.evaluate(ahead);
  Vector stiffness;
  loss.matrix().column_squares(ahead.curvatures, stiffness);
  stiffness = stiffness.cwiseMax(std::numeric_limits<double>::min());
  double streak = 0;
  for (Index step = 0; step < steps; ++step) {
    for (Index j = 0; j < x.size(); ++j) {
      const double pull =
          stiffness[j] * ahead.x[j] - ahead.gradient[j] + penalty.ridge * penalty.center[j];
      next.x[j] = soft_threshold(pull, penalty.l1) / (stiffness[j] + penalty.ridge);
    }
    loss.evaluate(next);
    const auto move = next.x - ahead.x;
    if (!(loss.rise_above_tangent(ahead, next) <= 0.5 * stiffness.dot(move.cwiseAbs2()))) {
      stiffness *= 1.5;
      continue;
    }
    // Momentum restarts when the step turns against it.
    streak = stiffness.cwiseProduct(move).dot(next.x - x) < 0 ? 0 : streak + 1;
    ahead.x = next.x + streak / (streak + 3) * (next.x - x);
    x = next.x;
    loss.evaluate(ahead);
  }
}

}  // namespace gossipsim
