// Rounds that skip the queue must be, at every pause and to the last bit, those that go through it.

#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "tests/sim/protocols/pauses.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"
#include "tests/support/trace_log.hpp"

namespace gossipsim::testing {
namespace {

const std::string kAllInRounds = R"(
topology: {type: ring, agents: 5}
problem: quadratic
clocks: periodic
algorithms:
  - {type: sync-admm, barrier: true}
  - {type: distributed-admmds+, tau: {start: 0.01, end: 0.03}, resend: always}
  - pg-extra
  - {type: sync-gradient, local_steps: 3, weights: best-constant}
  - nids
  - apapc
  - {type: diging, weights: lazy}
  - {type: choco-sgd, compression: {type: random-k, k: 1}}
  - {type: pg-extra, label: quantized, compression: {type: quantize, levels: 4}}
)";

std::vector<std::string> draw_lockstep_scenario(int seed, Rng& rng) {
  const auto one_of = [&rng](const std::vector<std::string>& options) {
    return options[rng.below(options.size())];
  };
  const std::vector<double> periods{1, 0.1, 1.0 / 3, std::pow(1e6, rng.uniform(-1, 1))};
  const double period = periods[rng.below(periods.size())];
  const std::vector<double> shares{0, 0.5, 0.99, 0.99 * rng.uniform()};
  std::vector<std::string> sets{
      fmt::format("seed={}", seed),
      fmt::format("clocks={{type: periodic, period: {}}}", period),
      fmt::format("network={{delay: {}, fifo: {}}}", shares[rng.below(shares.size())] * period,
                  rng.chance(0.3)),
      "topology=" + one_of({"{type: star, agents: 6}", "{type: complete, agents: 6}",
                            "{type: path, agents: 2}", "{type: scale-free, agents: 13, attach: 2}",
                            "{type: complete, agents: 1}"}),
      "problem=" + one_of({"{type: quadratic}",
                           fmt::format("{{type: quadratic, dimension: {}}}", 1 + rng.below(11)),
                           "{type: logistic, l2: 1, data: {type: sparse-text, rows: 130, "
                           "features: 40, density: 0.1}}"}),
      "problem.start=" + one_of({"0", "1.5", "{type: normal, sd: 2}"})};
  if (sets[4].find("logistic") == std::string::npos) return sets;
  sets.emplace_back(rng.chance(0.5) ? "algorithms=[{type: diging, batch: 3, estimator: saga}]"
                                    : "algorithms=[sync-admm, {type: sync-gradient, batch: 2}]");
  return sets;
}

TEST_CASE("rounds in lockstep are those of the queue") {
  const int seed = GENERATE(range(0, 40));
  Rng rng(seed, 0, Purpose::kData);
  const std::vector<std::string> sets = draw_lockstep_scenario(seed, rng);
  const Experiment experiment = experiment_from(kAllInRounds, sets);
  for (const auto& algorithm : experiment.algorithms) {
    CAPTURE(sets, algorithm.label);
    TraceLog log;  // A trace needs the queue.
    const auto queued = algorithm.launch({experiment.seed}, &log);
    const auto direct = algorithm.launch({experiment.seed}, nullptr);
    REQUIRE(direct->loop() == Loop::kLockstep);
    REQUIRE(queued->loop() == Loop::kGeneral);
    while (queued->counters().wakeups < 12 * queued->estimates()) {
      const Limits limits = draw_limits(*queued, experiment.model->network.clocks.value(0), rng);
      REQUIRE(direct->advance(limits) == queued->advance(limits));
      REQUIRE(all_about(experiment, *direct) == all_about(experiment, *queued));
    }
  }
}

TEST_CASE("whatever could change the order of events takes the queue") {
  const std::string change = GENERATE(
      "clocks=poisson", "clocks={type: periodic, period: [1, 1, 1, 1, 2]}", "network.delay=1",
      "network.delay={type: uniform, min: 0, max: 0.1}", "network.loss=1e-9", "network.noise=0.1",
      "network.bandwidth=1e9", "network.links=[{between: [1, 2], delay: 2}]", "network.aware=true",
      "network.link_failures={mean_up: 1e9, mean_down: 1}", "compute=0.1",
      "network.agent_failures={mean_up: 1e9, mean_down: 1}",
      "network.events=[{time: 5, agent_down: 1}]");
  CAPTURE(change);
  const Experiment experiment = experiment_from(kAllInRounds, {"algorithms=[pg-extra]", change});
  CHECK(experiment.algorithms[0].launch({}, nullptr)->loop() != Loop::kLockstep);
}

}  // namespace
}  // namespace gossipsim::testing
