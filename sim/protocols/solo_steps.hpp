#pragma once
// Steps that need nothing from a neighbour. An agent with no neighbour takes only these.

namespace gossipsim {

/// x = prox[step (f + g)](x).
template <class Vec>
void proximal_step(auto& self, double step, Vec& x) {
  self.prox(step, Vec(x), x);
  self.count_update();
}

/// x = prox[step g](x − step ∇f(x)).
template <class Vec>
void proximal_gradient_step(auto& self, double step, Vec& x) {
  x -= step * self.gradient(x);
  self.prox_penalty(step, x);
  self.count_update();
}

}  // namespace gossipsim
