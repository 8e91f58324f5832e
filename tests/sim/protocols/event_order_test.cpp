// What happens at one instant, and to a message whose link or receiver fails.

#include <array>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/study/run.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"
#include "tests/support/trace_log.hpp"

namespace gossipsim::testing {
namespace {

const std::string kPair =
    "topology: {type: path, agents: 2}\nalgorithms: [daspdsds]\nrecord: {states: true}\n";

std::string story(const std::string& wakeups, const std::string& network) {
  constexpr std::array kNames{"wake", "send", "deliver", "lose", "cut", "mend", "crash", "recover"};
  TraceLog log;
  simulate(experiment_from(
               kPair, {"clocks={type: script, wakeups: " + wakeups + "}", "network=" + network}),
           {}, {&log});
  std::string text;
  for (const TraceEvent& event : log.events) {
    text += fmt::format("{} {}@{}; ", kNames.at(static_cast<int>(event.kind)), event.agent + 1,
                        event.time);
  }
  return text;
}

TEST_CASE("at one instant: faults, then all wake-ups, then deliveries in the order sent") {
  CHECK(story("[[1, 2], [1, 1]]",
              "{events: [{time: 0, link_down: [1, 2]}, {time: 1, heal: true}]}") ==
        "cut 1@0; mend 1@1; wake 2@1; send 2@1; wake 1@1; send 1@1; deliver 1@1; deliver 2@1; ");
}

TEST_CASE("a message is lost if its link is down at any moment of its flight") {
  const auto fate = [](double down, double up) {
    const std::string text =
        story("[[2, 1]]", fmt::format("{{delay: 3, events: [{{time: {}, link_down: [1, 2]}}, "
                                      "{{time: {}, link_up: [2, 1]}}]}}",
                                      down, up));
    REQUIRE_THAT(text, contains("cut"));
    return text.find("lose 2@5") != std::string::npos      ? "lost"
           : text.find("deliver 2@5") != std::string::npos ? "delivered"
                                                           : text;
  };
  CHECK(fate(1, 2) == "delivered");
  CHECK(fate(1, 3) == "lost");
  CHECK(fate(3, 4) == "lost");
  CHECK(fate(5, 6) == "lost");
  CHECK(fate(6, 7) == "delivered");
}

TEST_CASE("a down agent misses its wake-ups and what arrives meanwhile") {
  CHECK(story("[[1, 1], [2, 2], [3, 1]]",
              "{delay: 2, events: [{time: 2, agent_down: 2}, {time: 4, agent_up: 2}]}") ==
        "wake 1@1; send 1@1; crash 2@2; wake 1@3; send 1@3; lose 2@3; recover 2@4; deliver 2@5; ");
}

TEST_CASE("a crashed agent keeps its state or starts again") {
  const auto states = [](const std::string& state) {
    return simulate(experiment_from(
                        kPair, {"clocks={type: script, wakeups: [[1, 1], [1, 2]]}",
                                "network.events=[{time: 2, agent_down: 2}, {time: 3, agent_up: 2}]",
                                "network.agent_failures.state=" + state, "problem.dimension=2"}),
                    {})
        .states;
  };
  const auto kept = states("keep");
  CHECK(kept[2] != 0);
  CHECK(states("reset") == std::vector<double>{kept[0], kept[1], 0, 0});
}

TEST_CASE("every algorithm meets the same wake-ups and failures") {
  const Experiment experiment = experiment_from(R"(
topology: {type: ring, agents: 6}
network: {loss: 0.2, delay: {type: exponential, mean: 1}, link_failures: {mean_up: 9, mean_down: 2},
          agent_failures: {mean_up: 20, mean_down: 2}}
algorithms: [async-admm, daspdsds]
)");
  const auto surroundings = [&](RunId id) {
    TraceLog log;
    simulate(experiment, id, {&log});
    std::vector<std::pair<double, AgentIndex>> events;
    for (const TraceEvent& event : log.events) {
      if (event.message == 0) events.emplace_back(event.time, event.agent);
    }
    return events;
  };
  CHECK(surroundings({0, 0, 3}) == surroundings({0, 1, 3}));
  CHECK(surroundings({0, 0, 3}) != surroundings({0, 0, 4}));
}

}  // namespace
}  // namespace gossipsim::testing
