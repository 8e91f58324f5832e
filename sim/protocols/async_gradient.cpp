// Gradient descent on the newest values heard: x = prox[γ g](W x − γ ∇f(x)) at each wake-up, with
// γ = step/k^power. Any further local steps follow without W, before x is sent.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/support/step_schedule.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/company.hpp"
#include "sim/algorithms/mixing.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/protocols/aggregate.hpp"
#include "sim/protocols/launch.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

struct AsyncGradient {
  struct Pace {
    double first_step;
    double updates_per_time;
  };
  std::shared_ptr<const std::vector<Pace>> paces;  // Per agent.
  double power;

  using Vec = PooledVector;
  struct State {
    Vec x;
    std::uint64_t updates;
  };
  struct Link {
    VectorSpace::Chain heard;
  };
  using Header = Nothing;
  static constexpr ProtocolTraits kTraits{.takes_newest_only = true,
                                          .hooks = {.on_neighbor = true}};

  static std::string describe(Header /*header*/) { return "new estimate"; }
  static const Vec& estimate(const State& state) { return state.x; }

  // One that begins late takes steps as short as the others', or its cost would weigh more.
  void on_start(auto& self) const {
    self.state().x = self.start();
    self.state().updates = static_cast<std::uint64_t>(
        std::min(self.now() * (*paces)[self.index()].updates_per_time, 0x1p62));
  }

  void on_wake(auto& self) const {
    State& state = self.state();
    const auto next_step = [&] {
      return falling_step((*paces)[self.index()].first_step, power, state.updates++);
    };
    const auto newest = [&](LinkIndex link) -> const double* {
      if (!self.has_neighbor(link)) return nullptr;
      const double* heard = self.link(link).heard.at(0);
      return heard != nullptr ? heard : state.x.data();
    };
    const double step = next_step();
    state.x = aggregate_of(self, state.x, newest) - step * self.direction(step, state.x);
    finish_descent(self, step, state.x);
    self.count_update();
    for (std::uint64_t done = 1; done < self.options().local_steps; ++done)
      proximal_gradient_step(self, next_step(), state.x);
    self.broadcast({}, state.x);
  }

  static void on_message(auto& self, const auto& message) {
    self.link(message.link).heard = message.vector();
  }
  static void on_neighbor(auto& self, LinkIndex link, bool /*has_joined*/) { self.link(link) = {}; }
};

// An agent mixes as often as it descends, so its cost weighs by its step alone, whatever its rate.
// But a quick agent's step falls sooner.
std::vector<AsyncGradient::Pace> relative_paces(const Setup& setup, double power) {
  const Model& model = setup.model();
  const Timing timing(model);
  const double mean = timing.mean_rate();
  const bool debias =
      setup["debias"].boolean() && model.network.clocks.kind != Clocks::Kind::kScript;
  std::vector<AsyncGradient::Pace> paces;
  paces.reserve(setup.graph().agents());
  for (AgentIndex agent = 0; agent < setup.graph().agents(); ++agent) {
    const double rate = timing.rate(agent);
    paces.push_back({debias && rate > 0 ? std::pow(rate / mean, power) : 1,
                     debias ? rate * static_cast<double>(model.options.local_steps) : 0});
  }
  return paces;
}

Launcher configure_async_gradient(Setup& setup) {
  using Pace = AsyncGradient::Pace;
  const Model& model = setup.model();
  const double power = setup["power"].number();
  std::vector<Pace> paces = relative_paces(setup, power);
  double greatest = 0;
  for (const Pace& pace : paces) greatest = std::max(greatest, pace.first_step);
  const double largest = falling_step_allowance(3, power) * mixing_step_bound(model) / greatest;
  const double step = setup.number("step", [&] {
    if (!has_fresh_news(model)) setup.doubt = {"step"};
    return automatic_descent_step(model, kShareOfBound * largest,
                                  balanced_falling_step(model, mixing_gap(model), power));
  });
  warn_far_above(setup, largest * model.options.momentum.reach(), 2);
  warn_of_weak_rule(setup);
  for (Pace& pace : paces) pace.first_step *= step;
  return launch_in(
      setup, AsyncGradient{std::make_shared<const std::vector<Pace>>(std::move(paces)), power});
}

}  // namespace

AlgorithmType async_gradient() {
  return {
      .declaration = {"async-gradient",
                      "gradient descent on the newest values heard",
                      {automatic_key("step", "the first step"),
                       defaulted("power", shape::probability(), "0.5",
                                 "an agent's k-th step is step/k^power"),
                       defaulted("debias", shape::boolean(), "true", "make up for unequal rates")}},
      .configure = configure_async_gradient,
      .supports = supported::kAsynchronous + supported::kAnyOption +
                  Features{Feature::kKinks, Feature::kNeural, Feature::kMembers},
      .sends_only_x = true};
}

}  // namespace gossipsim
