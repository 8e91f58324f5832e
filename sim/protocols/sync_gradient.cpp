// Decentralized gradient descent: x = prox[γ g](W x − γ ∇f(x)), with γ = step/k^power. Any
// further local steps follow without W, before x is sent.

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>

#include "core/support/step_schedule.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/company.hpp"
#include "sim/algorithms/mixing.hpp"
#include "sim/algorithms/release_1_steps.hpp"
#include "sim/algorithms/spreading.hpp"
#include "sim/algorithms/step_keys.hpp"
#include "sim/protocols/aggregate.hpp"
#include "sim/protocols/launch_rounds.hpp"
#include "sim/protocols/solo_steps.hpp"

namespace gossipsim {
namespace {

template <class Vec>
struct GradientRound {
  double first_step;
  double power;

  struct State {
    Vec x;
  };
  static constexpr RoundTraits kTraits{
      .follows_plan = true, .replaces_message = true, .is_linear = true};

  static auto message(const State& state) { return std::tie(state.x); }
  static void on_start(auto& /*self*/, State& /*state*/) {}

  void advance(auto& self, State& state, std::uint64_t round, const auto& heard) const {
    const std::uint64_t steps = self.options().local_steps;
    const double step = step_at(round * steps);
    Vec next = self.direction(step, state.x);
    if (!descends_robustly(self, state.x, heard, step, next)) {
      use_sum_over_links<Vec>(self, mixing_terms(self, state.x, heard),
                              [&](const auto& pull) { next = state.x - (pull + step * next); });
    }
    using std::swap;
    swap(state.x, next);
    finish_descent(self, step, state.x);
    self.count_update();
    for (std::uint64_t done = 1; done < steps; ++done)
      proximal_gradient_step(self, step_at(round * steps + done), state.x);
  }

  static bool descends_robustly(auto& self, const Vec& x, const auto& heard, double step,
                                Vec& direction) {
    if constexpr (std::is_same_v<Vec, PooledVector>) {
      if (self.options().aggregation.is_robust()) [[unlikely]] {
        const auto of_round = [&](LinkIndex link) {
          return heard.brings(link) ? heard(link).data() : nullptr;
        };
        direction = aggregate_of(self, x, of_round) - step * direction;
        return true;
      }
    }
    return false;
  }

  double step_at(std::uint64_t update) const { return falling_step(first_step, power, update); }
};

Launcher configure_sync_gradient(Setup& setup) {
  const Model& model = setup.model();
  const double power = setup["power"].number();
  const bool is_planned = model.graph->changes_by_round();
  const double bound = mixing_step_bound(model);
  const double largest = falling_step_allowance(3, power) * bound;
  const double step = setup.number("step", [&] {
    if (!model.rules.steps_follow_curvature) return release_1::first_step(model, bound);
    const double gap =
        is_planned ? find_spreading(model, Mixing::kSymmetric).gap : mixing_gap(model);
    return automatic_descent_step(model, kShareOfBound * largest,
                                  balanced_falling_step(model, gap, power));
  });
  warn_above(setup, "step", largest * model.options.momentum.reach(),
             "(1 + least eigenvalue of W)/max L, or 3 times that if it falls");
  warn_of_weak_rule(setup);
  return launch_rounds<GradientRound>(setup, step, power);
}

}  // namespace

AlgorithmType sync_gradient() {
  return {.declaration = {"sync-gradient", "decentralized gradient descent, in synchronous rounds",
                          RoundRules::keys(
                              {automatic_key("step", "the first step"), step_power_key()})},
          .configure = configure_sync_gradient,
          .supports = supported::kSynchronous + Feature::kKinks + Feature::kNeural +
                      Feature::kChangesByRound + Feature::kOnePeer + supported::kAnyOption,
          .sends_only_x = true};
}

}  // namespace gossipsim
