// The baseline of Iutzeler et al.: a gradient step of falling size before each pairwise average.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/load.hpp"
#include "sim/algorithms/release_1_steps.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/pairwise_averaging.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct Descent {
  std::shared_ptr<const std::vector<double>> first_steps;  // Per agent.
  double power;
  bool responder_steps;
  double common_rate;  // Of descents, where agents must find out their own; else 0.

  struct State {
    Vec x;
    double descents;
    double last_time;
    double usual_gap;  // Between its descents, over that of the common rate.
  };
  static constexpr bool kStartsAtValue = false;

  static void on_start(auto& self) {
    self.state().last_time = self.now();
    self.state().usual_gap = 1;
    if (self.has_start()) self.state().x = self.start();
  }

  void before_request(auto& self) const {
    const double weight = common_rate > 0 ? keep_pace(self) : 1;
    for (std::uint64_t left = self.options().local_steps; left > 0; --left) {
      const double count = ++self.state().descents;
      const double decay = power == 0.5 ? std::sqrt(count) : std::pow(count, power);
      proximal_gradient_step(self, (*first_steps)[self.index()] / std::max(1.0, decay / weight),
                             self.state().x);
    }
  }

  // How often an agent is asked changes with who is present. So steps fall with the time, and each
  // stands for the time since the last. Smoothing that keeps their sum, and none is too long.
  double keep_pace(auto& self) const {
    constexpr double kMemory = 32;
    State& state = self.state();
    const double gap = common_rate * (self.now() - std::exchange(state.last_time, self.now()));
    state.descents = common_rate * self.now() * static_cast<double>(self.options().local_steps);
    return state.usual_gap += (gap - state.usual_gap) / kMemory;
  }

  void before_reply(auto& self) const {
    if (responder_steps) before_request(self);
  }
};

template <class Vec>
using GossipGradient = PairwiseAveraging<Descent<Vec>, Vec>;

double mean_rate(const std::vector<double>& rates) {
  return std::accumulate(rates.begin(), rates.end(), 0.0) / static_cast<double>(rates.size());
}

Launcher configure_gossip_gradient(Setup& setup) {
  const Network& network = setup.model().network;
  const Gains gains(setup);
  const double power = setup["power"].number();
  setup.steps_to_answer = setup["responder_steps"].boolean();
  // Unweighted, busy agents would pull the limit toward their own minimizers.
  const bool debias = setup["debias"].boolean() && network.clocks.kind != Clocks::Kind::kScript;
  const bool finds_out = debias && setup.features.covers(Feature::kMembers);
  if (debias && network.compute && !finds_out)
    setup.note(
        "debias",
        "with compute, how active each agent is can only be estimated, so the error may level off");
  std::vector<double> steps = debias ? pairwise_rates(setup.model(), setup.steps_to_answer).steps
                                     : std::vector<double>(setup.graph().agents(), 1);
  const double mean = mean_rate(steps);
  for (double& rate : steps) rate = rate > 0 && !finds_out ? std::pow(rate / mean, power - 1) : 1;

  const double stable = 2 / greatest_smoothness(setup.model()) / std::ranges::max(steps);
  const double largest = falling_step_allowance(2, power) * stable;
  const double step = setup.number("step", [&] {
    const Model& model = setup.model();
    if (!model.rules.steps_follow_curvature) return release_1::first_step(model, stable);
    const double gap = 2 * gains.mean() * relative_connectivity(setup.graph(), model.spectrum());
    // Random partners add noise, which a somewhat smaller step keeps down.
    return automatic_descent_step(model, kShareOfBound * largest,
                                  0.8 * balanced_falling_step(model, gap, power));
  });
  warn_above(setup, "step", largest * setup.model().options.momentum.reach(),
             "2/max L for the least active agent, or twice that if it falls");
  for (double& factor : steps) factor *= step;
  return launch<GossipGradient>(setup, gains,
                                std::make_shared<const std::vector<double>>(std::move(steps)),
                                power, setup.steps_to_answer, finds_out ? mean : 0.0);
}

}  // namespace

AlgorithmType gossip_gradient() {
  return {
      {"gossip-gradient",
       "gradient descent with pairwise averaging, the baseline of Iutzeler et al.",
       {automatic_key("step", "the first step"),
        defaulted("power", shape::probability(), "0.5", "an agent's k-th step is step/k^power"),
        defaulted("debias", shape::boolean(), "true", "make up for unequal activity"), Gains::key(),
        defaulted("responder_steps", shape::boolean(), "true",
                  "false: only the waking agent descends")}},
      configure_gossip_gradient,
      supported::kAsynchronous + Feature::kKinks + supported::kByGradients + Feature::kMomentum +
          Feature::kLocalSteps + Feature::kCompression + Feature::kMembers};
}

}  // namespace gossipsim
