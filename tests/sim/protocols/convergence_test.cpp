#include <cstddef>
#include <cstdint>
#include <string>

#include <fmt/format.h>

#include "sim/study/run.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"

namespace gossipsim::testing {
namespace {

const std::string kHarsh = R"(
topology: {type: erdos-renyi, agents: 12, probability: 0.3}
clocks: {rate: [0.5, 1, 2, 0.7, 1.5, 1, 3, 0.6, 1, 2, 0.8, 1.2]}
network:
  loss: 0.3
  delay: {type: exponential, mean: 1.5}
  link_failures: {mean_up: 40, mean_down: 10}
algorithms: [async-admm, sync-admm, distributed-admmds+, daspdsds]
stop: {time: 30000, error: 1e-16}
record: {states: true, points: 1}
)";
const std::string kHeart = "data: {path: " GOSSIPSIM_SOURCE_DIR "/scenarios/data/heart_scale}";

void require_all_reach(const Experiment& experiment) {
  for (std::uint32_t i = 0; i < experiment.algorithms.size(); ++i) {
    INFO(experiment.algorithms[i].label);
    const RunResult run = simulate(experiment, {0, i, 0});
    CHECK(run.ending == Ending::kError);
    if (experiment.model->graph->edges() > 0) CHECK(run.counters.lost > run.counters.messages / 4);
  }
}

TEST_CASE("the primal-dual methods are exact under loss, delay and link failures") {
  const int seed = GENERATE(1, 2, 3);
  const std::string problem = GENERATE("{dimension: 1}", "{dimension: 3, l1: 2}");
  INFO("seed " << seed << ", " << problem);
  require_all_reach(experiment_from(kHarsh, {fmt::format("seed={}", seed), "problem=" + problem}));
}

TEST_CASE("so are the stronger baselines") {
  const std::string seed = fmt::format("seed={}", GENERATE(1, 2, 3));
  INFO(seed);
  require_all_reach(experiment_from(
      kHarsh,
      {seed, "algorithms=[distributed-cdpd, gradient-tracking, pg-extra]", "stop.time=1e5"}));
  require_all_reach(
      experiment_from(kHarsh, {seed, "algorithms=[push-sum]", "problem=average", "stop.time=1e5"}));
}

TEST_CASE("they solve every regression, with and without l1") {
  const std::string type = GENERATE("least-squares", "logistic");
  const std::string penalty = GENERATE("l2: 20", "l2: 20, l1: 3");
  INFO(type << ", " << penalty);
  require_all_reach(experiment_from(
      kHarsh,
      {fmt::format("problem={{type: {}, {}, {}}}", type, kHeart, penalty), "stop.error=1e-12"}));
}

TEST_CASE("one agent alone minimizes its own cost") {
  require_all_reach(experiment_from(
      kHarsh,
      {"topology={type: ring, agents: 1}", "clocks=poisson", "problem={l1: 0.1, dimension: 2}",
       "algorithms=[async-admm, sync-admm, distributed-admmds+, daspdsds, gossip-gradient, "
       "distributed-cdpd, pg-extra, sync-gradient, {type: async-admm, label: polling, components: "
       "all}, {type: sync-admm, label: relaying, components: all}]"}));
}

TEST_CASE("relaxation and dynamic steps keep the optimum") {
  require_all_reach(experiment_from(
      kHarsh,
      {"algorithms=[{type: async-admm, relaxation: 0.3}, {type: daspdsds, relaxation: 0.7}, "
       "{type: distributed-admmds+, relaxation: 0.7, mu: {start: 3, end: 1}}]"}));
}

TEST_CASE("multiplying every cost by 1,000 leaves auto runs unchanged") {
  const auto scaled = [](double s) {
    return experiment_from(
        kHarsh,
        {fmt::format("problem={{l1: {}, curvature: {{1: {}, 2: {}, default: {}}}}}", 2 * s, 0.5 * s,
                     3 * s, s),
         "algorithms=[async-admm, sync-admm, distributed-admmds+, daspdsds, gossip-gradient]",
         "stop={time: 60}"});
  };
  const Experiment plain = scaled(1);
  const Experiment stiff = scaled(1000);
  for (std::uint32_t i = 0; i < plain.algorithms.size(); ++i) {
    const RunResult expected = simulate(plain, {0, i, 0});
    const RunResult actual = simulate(stiff, {0, i, 0});
    REQUIRE(expected.curve.back().error > 1e-8);  // Else any two convergent runs would agree.
    for (std::size_t v = 0; v < 12; ++v)
      CHECK_THAT(actual.states[v], WithinAbs(expected.states[v], 1e-12));
  }
}

TEST_CASE("without debias the gradient baseline settles at the activity-weighted optimum") {
  // The hub takes part in every exchange: 5 per unit of time, against 1.25 for each leaf.
  const Experiment experiment = experiment_from(R"(
topology: {type: star, agents: 5}
problem: {curvature: 1, center: [5, 0, 0, 0, 0]}
algorithms: [{type: gossip-gradient, power: 1, label: fair}, {type: gossip-gradient, debias: false, power: 0, step: 0.001}]
stop: {time: 20000}
record: {states: true, points: 1}
)");
  CHECK_THAT(simulate(experiment, {0, 0, 0}).states[1], WithinAbs(1, 0.05));
  CHECK_THAT(simulate(experiment, {0, 1, 0}).states[1], WithinAbs(2.5, 0.05));
}

}  // namespace
}  // namespace gossipsim::testing
