// On random networks, the synchronizer changes when rounds happen and what they cost, but never
// what they compute.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "sim/study/meter.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"

namespace gossipsim::testing {
namespace {

constexpr std::size_t kRounds = 12;

// A hub with a triangle and a tail. The components are a clique and two that relay, over one link.
const std::string kKite = R"(
topology: {type: edges, edges: [[1, 2], [2, 3], [3, 1], [3, 4], [4, 5], [3, 6]]}
algorithms:
  - sync-admm
  - {type: sync-admm, label: relaying, components: [[1, 2, 3], [3, 4, 6], [3, 4, 1], [4, 3, 5]]}
  - {type: distributed-admmds+, tau: {start: 0.1, end: 0.3}}
  - pg-extra
  - sync-gradient
)";
// In the relaying form: 6 in the clique; from and to agent 3, 3 x and 4 means; and for agent 4, 2 x
// and 2 means. The x of agent 1 serves two components.
constexpr std::array<std::uint64_t, 5> kMessagesPerRound{12, 16, 12, 12, 12};

struct Rounds {
  std::vector<std::vector<double>> iterates;  // Per agent.
  Counters counters;
};

// Each agent's first estimates, found by watching them change. A deadlock leaves them short.
Rounds watch_rounds(const Experiment& experiment, std::size_t algorithm) {
  const auto process = experiment.algorithms[algorithm].launch({experiment.seed}, nullptr);
  Meter meter(experiment, *process);
  const std::size_t dimension = experiment.model->objective->dimension();
  std::vector<std::vector<double>> seen(process->estimates(), {0});
  const auto is_short = [](const auto& own) { return own.size() <= kRounds; };
  while (std::ranges::any_of(seen, is_short) && process->now() < 1e7) {
    process->advance({.time = 1e7, .updates = process->counters().updates + 1});
    const std::vector<double> states = meter.states();
    for (std::size_t v = 0; v < seen.size(); ++v) {
      if (states[v * dimension] != seen[v].back() && is_short(seen[v]))
        seen[v].push_back(states[v * dimension]);
    }
  }
  return {seen, process->counters()};
}

std::string draw_from(Rng& rng, const std::vector<std::string>& options) {
  return options[rng.below(options.size())];
}

std::vector<std::string> draw_timing(int seed, Rng& rng) {
  const double mean = rng.below(4) == 0 ? 0 : std::pow(50, rng.uniform(-1, 1));
  return {fmt::format("seed={}", seed), fmt::format("problem.dimension={}", 1 + seed % 2),
          "clocks=" + draw_from(rng, {"poisson", "periodic", "{rate: {4: 0.02, default: 1}}",
                                      "{type: periodic, period: [1, 0.1, 3, 0.7, 1, 20]}",
                                      "{type: bernoulli, probability: 0.3}"}),
          "network.fifo=" + draw_from(rng, {"true", "false"}),
          fmt::format(fmt::runtime(draw_from(
                          rng, {"network.delay={}", "network.delay={{type: exponential, mean: {}}}",
                                "network.delay={{type: pareto, mean: {}, shape: 2.1}}"})),
                      mean)};
}

TEST_CASE("where nothing can be lost, a round is one message to each neighbour") {
  const int seed = GENERATE(range(1, 21));
  Rng rng(seed, 0, Purpose::kGraph);
  std::vector<std::string> sets = draw_timing(seed, rng);
  sets.emplace_back("network.links=[{between: [3, 4], delay: 30, loss: 0}]");
  CAPTURE(sets);
  const Experiment experiment = experiment_from(kKite, sets);
  for (std::size_t i = 0; i < experiment.algorithms.size(); ++i) {
    // Agents are at most the graph's diameter of 3 rounds apart, so the count is within these.
    const Counters counted = watch_rounds(experiment, i).counters;
    CHECK(counted.messages >= (kRounds - 1) * kMessagesPerRound[i]);
    CHECK(counted.messages <= (kRounds + 3) * kMessagesPerRound[i]);
  }
  sets.emplace_back("topology={type: torus, agents: 9}");
  sets.emplace_back("algorithms=[sync-admm, distributed-admmds+, pg-extra, sync-gradient]");
  sets.emplace_back("network.links=[{between: [1, 2], delay: 30}]");
  sets.emplace_back("clocks=poisson");
  const Experiment regular = experiment_from(kKite, sets);
  for (std::size_t i = 0; i < regular.algorithms.size(); ++i) {
    const Counters counted = watch_rounds(regular, i).counters;
    CHECK(counted.messages == 4 * counted.updates);
  }
}

TEST_CASE("under any loss below 1 the rounds go on, and are those of a perfect network") {
  const int seed = GENERATE(range(1, 61));
  Rng rng(seed, 1, Purpose::kGraph);
  std::vector<std::string> sets = draw_timing(seed, rng);
  const Experiment perfect = experiment_from(kKite, {sets[0], sets[1], "clocks=periodic"});
  const double loss = seed % 10 == 0 ? 0.97 : rng.uniform(0.2, 0.9);
  sets.push_back(draw_from(
      rng, {fmt::format("network.loss={}", loss),
            fmt::format("network.loss={{type: burst, probability: {}, mean_length: 40}}", loss),
            fmt::format("network.links=[{{between: [3, 4], loss: {}}}]", loss),
            "network.link_failures={mean_up: 30, mean_down: 30}",
            "network.agent_failures={mean_up: 10, mean_down: 30}",
            "network.events=[{time: 0, partition: [4, 5]}, {time: 900, heal: true}]",
            "network.events=[{time: 0, agent_down: 3}, {time: 900, agent_up: 3}]"}));
  if (seed % 4 == 0) {
    for (int i = 0; i < 5; ++i) sets.push_back(fmt::format("algorithms.{}.resend=always", i));
  }
  CAPTURE(sets);
  const Experiment lossy = experiment_from(kKite, sets);
  for (std::size_t i = 0; i < lossy.algorithms.size(); ++i) {
    INFO(lossy.algorithms[i].label);
    const Rounds rounds = watch_rounds(lossy, i);
    CHECK(rounds.iterates == watch_rounds(perfect, i).iterates);
    CHECK(rounds.counters.lost > 0);
  }
}

// Counts the messages that carry a vector.
struct Cargo : TraceSink {
  std::uint64_t vectors = 0;
  std::uint64_t bare = 0;

  void record(const TraceEvent& /*event*/) override {}
  bool wants_contents() const override { return true; }
  void record_contents(double /*departure*/, double /*arrival*/, const std::string& /*description*/,
                       std::span<const double> values) override {
    ++(values.empty() ? bare : vectors);
  }
};

TEST_CASE("requests are bare, and little more is sent again than was lost") {
  const std::string delay = GENERATE("0", "2", "{type: exponential, mean: 0.5}");
  const Experiment experiment = experiment_from(
      kKite, {"topology={type: torus, agents: 16}", "algorithms=[sync-admm]", "network.loss=0.1",
              "network.delay=" + delay, fmt::format("problem.dimension={}", GENERATE(1, 3))});
  Cargo cargo;
  const auto process = experiment.algorithms[0].launch({1}, &cargo);
  process->advance({.updates = 4000});
  const double share = static_cast<double>(cargo.vectors) / (4 * 4000.0);
  CAPTURE(delay);
  CHECK(cargo.bare > 0);
  CHECK(share > 0.99 / 0.9);  // No repair can do with less than 1/(1 − loss).
  CHECK(share < 1.25);
}

}  // namespace
}  // namespace gossipsim::testing
