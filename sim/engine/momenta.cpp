#include "sim/engine/momenta.hpp"

namespace gossipsim {

Momenta::Momenta(const MomentumRule& rule, std::size_t agents)
    : rule_(rule),
      momenta_(agents),
      last_steps_(rule.kind == MomentumRule::Kind::kQuasiGlobal ? agents : 0) {}

void Momenta::steer(AgentIndex agent, double step, const PooledVector& x, PooledVector& gradient) {
  const double beta = rule_.beta;
  PooledVector& m = momenta_[agent];
  if (rule_.kind != MomentumRule::Kind::kQuasiGlobal) {
    m = beta * m + gradient;
    if (rule_.kind == MomentumRule::Kind::kNesterov) {
      gradient += beta * m;
    } else {
      gradient = m;
    }
    return;
  }
  // Only now is it known where the last step, and the mixing since, have led.
  LastStep& last = last_steps_[agent];
  if (last.length > 0) m = beta * m + (1 - beta) / last.length * (last.from - x);
  last.from = x;
  last.length = step;
  gradient += beta * m;
}

void Momenta::forget(AgentIndex agent) {
  momenta_[agent] = PooledVector();
  if (rule_.kind == MomentumRule::Kind::kQuasiGlobal) last_steps_[agent].length = 0;
}

}  // namespace gossipsim
