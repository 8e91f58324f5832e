// Decentralized gradient descent: x = prox[γ g](W x − γ ∇f(x)), with γ = step/k^power.

#include <cmath>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/mixing.hpp"
#include "sim/protocols/objections.hpp"
#include "sim/protocols/synchronizer.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct GradientRound {
  MixingMatrix mixing;
  double first_step;
  double power;

  struct State {
    Vec x;
  };

  void advance(auto& self, State& state, std::uint64_t round, const auto& heard) const {
    const double step = first_step / std::pow(static_cast<double>(round + 1), power);
    state.x -= mixing.disagreement(self.index(), state.x, heard) + step * self.gradient(state.x);
    self.prox_penalty(step, state.x);
    self.count_update();
  }
};

template <class Vec>
using SyncGradient = Synchronizer<GradientRound<Vec>, Vec>;

Launcher configure_sync_gradient(Setup& setup) {
  const MixingMatrix mixing(setup.graph());
  const double smoothness = greatest_smoothness(setup.problem());
  const double bound = (1 + mixing.least_eigenvalue()) / smoothness;
  const double step =
      setup.number("step", [&] { return std::min(1 / smoothness, kShareOfBound * bound); });
  warn_above(setup, "step", bound, "(1 + least eigenvalue of W)/max L");
  return launch<SyncGradient>(setup, mixing, step, setup["power"].number());
}

}  // namespace

AlgorithmType sync_gradient() {
  return {{"sync-gradient",
           "decentralized gradient descent, in synchronous rounds",
           {automatic_key("step", "the first step"),
            defaulted("power", shape::probability(), "0.5", "the k-th step is step/k^power")}},
          configure_sync_gradient,
          needs_kept_state};
}

}  // namespace gossipsim
