// CHOCO-SGD of Koloskova, Stich and Jaggi. Neighbours keep a copy x̂ of an agent's x, and only its
// change is compressed, so what compression leaves out is sent later.

#include <algorithm>
#include <cstdint>
#include <string>
#include <tuple>

#include "core/support/step_schedule.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/mixing.hpp"
#include "sim/algorithms/step_keys.hpp"
#include "sim/protocols/launch_rounds.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct ChocoRound {
  double first_step;
  double power;
  double consensus;
  double shrinkage;

  struct State {
    Vec x;
    Vec descended;
    Vec copy;
    Vec change;
  };
  struct Link {
    Vec copy;
  };
  static constexpr RoundTraits kTraits{.opening = Opening::kAlways};

  static auto message(const State& state) { return std::tie(state.change); }

  void on_start(auto& self, State& state) const {
    if (first_step == 0) state.x = -self.gradient(Vec{});  // The agent's own value.
    descend(self, state, 0);
  }

  void advance(auto& self, State& state, std::uint64_t round, const auto& heard) const {
    state.copy += heard.own() / shrinkage;
    const auto copy_of = [&self](LinkIndex link) -> Vec& { return self.link(link).method.copy; };
    for (LinkIndex link = 0; link < self.degree(); ++link) copy_of(link) += heard(link) / shrinkage;
    state.x = state.descended - consensus * mixed_disagreement(self, state.copy, copy_of);
    descend(self, state, round + 1);
    for (std::uint64_t step = 0; step < self.options().local_steps; ++step) self.count_update();
  }

  void descend(auto& self, State& state, std::uint64_t round) const {
    const std::uint64_t steps = self.options().local_steps;
    state.descended = state.x;
    for (std::uint64_t done = 0; done < steps && first_step > 0; ++done) {
      const double step = falling_step(first_step, power, round * steps + done);
      state.descended -= step * self.direction(step, state.descended);
      finish_descent(self, step, state.descended);
    }
    state.change = state.descended - state.copy;
  }
};

// An entry of x̂ is renewed about once in 1/share rounds, and x must not overshoot meanwhile. If it
// is renewed at random, the mean square stays bounded while `reach` is below 1; top-k bears twice
// that.
double stable_consensus(const Model& model) {
  const Compression& compression = model.options.compression;
  const double share = compression.kept_share(model.problem->dimension());
  const double reach = compression.kind == Compression::Kind::kTopK ? 1.2 : 0.7;
  return std::min(1.0, share / (share + (1 - share) * greatest_outward_weight(model) / reach));
}

void check_averaging(const Setup& setup) {
  const AlgorithmType averaging{.supports = supported::kAveraging + supported::kAnyOption};
  if (const std::string cause = refusal_of(averaging, setup.model()); !cause.empty())
    setup["step"].fail("with 0 this is CHOCO-gossip, which " + cause);
  if (setup.features.covers(Feature::kChangingCosts))
    setup["step"].fail("with 0 this is CHOCO-gossip, which reads each value only as it starts");
  if (setup.model().options.local_steps > 1) setup["local_steps"].fail("needs a step above 0");
  if (setup.features.covers(Feature::kMomentum)) setup["momentum"].fail("needs a step above 0");
}

Launcher configure_choco_sgd(Setup& setup) {
  const Model& model = setup.model();
  const double power = setup["power"].number();
  const double consensus = setup.number("consensus", [&] { return stable_consensus(model); });
  const double largest = falling_step_allowance(2, power) * 2 / greatest_smoothness(model);
  const double step = setup.number("step", [&] {
    return automatic_descent_step(
        model, largest / 2, balanced_falling_step(model, consensus * mixing_gap(model), power));
  });
  if (step == 0) check_averaging(setup);
  warn_above(setup, "step", largest * model.options.momentum.reach(),
             "2/max L, or twice that if it falls");
  if (model.network.noise > 0)
    setup.warn("noise adds up in the neighbours' copies of x, so the error grows with time");
  return launch_rounds_in(
      setup,
      ChocoRound<PooledVector>{step, power, consensus,
                               model.options.compression.shrinkage(model.problem->dimension())});
}

}  // namespace

AlgorithmType choco_sgd() {
  Key step = automatic_key("step", "the first step; 0 gives CHOCO-gossip");
  step.shape.parts[0] = shape::non_negative();
  return {
      .declaration = {"choco-sgd",
                      "gradient descent with compressed gossip, of Koloskova, Stich and Jaggi",
                      RoundRules::keys({automatic_share_key(
                                            "consensus", "how far x moves toward its neighbours"),
                                        step, step_power_key()})},
      .configure = configure_choco_sgd,
      .supports = supported::kSynchronous + Feature::kKinks + Feature::kNeural +
                  supported::kAnyOption - Feature::kRobustRule,
      .corrects_compression = true};
}

}  // namespace gossipsim
