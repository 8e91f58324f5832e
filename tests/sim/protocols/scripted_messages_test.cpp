#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "sim/study/run.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"
#include "tests/support/trace_log.hpp"

namespace gossipsim::testing {
namespace {

// Sender, receiver and number, all from 1.
using Place = std::tuple<AgentIndex, AgentIndex, std::uint64_t>;
struct Journey {
  double sent;
  double ended = kInfinity;
  bool is_lost = false;

  bool operator==(const Journey&) const = default;
};

// This method sends at wake-ups only, so no message's fate changes when another is sent.
const std::string kBroadcasting =
    "topology: {type: path, agents: 3}\nproblem: average\nalgorithms: [push-sum]\n"
    "stop: {time: 60}\n";

std::map<Place, Journey> journeys(const std::vector<std::string>& sets) {
  TraceLog log;
  simulate(experiment_from(kBroadcasting, sets), {}, {&log});
  std::map<std::pair<AgentIndex, AgentIndex>, std::uint64_t> counts;
  std::map<std::uint64_t, Place> places;
  std::map<Place, Journey> found;
  for (const TraceEvent& event : log.events) {
    if (event.kind == TraceEvent::Kind::kSend) {
      places[event.message] = {event.agent + 1, event.peer + 1,
                               ++counts[{event.agent, event.peer}]};
      found[places[event.message]] = {event.time};
    } else if (event.message != 0) {
      found[places[event.message]].ended = event.time;
      found[places[event.message]].is_lost = event.kind == TraceEvent::Kind::kLose;
    }
  }
  return found;
}

}  // namespace

TEST_CASE("a scripted fate replaces the laws for its message, and for no other") {
  const std::string delay = GENERATE(as<std::string>(), "0", "0.5", "{type: exponential, mean: 1}");
  const std::string loss =
      GENERATE(as<std::string>(), "0", "0.5", "{type: burst, probability: 0.5, mean_length: 3}");
  std::vector<std::string> sets{"network.delay=" + delay, "network.loss=" + loss};
  std::map<Place, Journey> expected = journeys(sets);
  std::string script;
  for (std::uint64_t number = 1; number <= 8; ++number) {
    script += "{from: 2, to: 3, lost: true, number: " + std::to_string(number) + "}, ";
    script += "{from: 2, to: 1, delay: 7.25, number: " + std::to_string(2 * number) + "}, ";
    expected[{2, 3, number}].is_lost = true;
    Journey& late = expected[{2, 1, 2 * number}];
    late = {late.sent, late.sent + 7.25, false};
  }
  sets.push_back("network.messages=[" + script + "]");
  CHECK(journeys(sets) == expected);
}

TEST_CASE("under fifo, later messages wait for one that is scripted to be late") {
  auto found =
      journeys({"network.fifo=true", "network.messages=[{from: 1, to: 2, number: 1, delay: 30}]"});
  CHECK(found[{1, 2, 2}].sent < 30);
  CHECK(found[{1, 2, 2}].ended == found[{1, 2, 1}].sent + 30);
  CHECK(found[{2, 1, 2}].ended == found[{2, 1, 2}].sent);
}

TEST_CASE("a scripted message is still lost with its link") {
  CHECK(journeys({"network.messages=[{from: 1, to: 2, number: 1, delay: 30}]",
                  "network.events=[{time: 20, link_down: [1, 2]}, {time: 21, heal: true}]"})
            .at({1, 2, 1})
            .is_lost);
}

TEST_CASE("a method in rounds makes up for a scripted loss") {
  const RunResult run =
      simulate(experiment_from(kBroadcasting,
                               {"algorithms=[nids]", "stop={time: 5000, error: 1e-20}",
                                "network.messages=[{from: 1, to: 2, number: 2, lost: true}]"}),
               {});
  CHECK(run.counters.lost == 1);
  CHECK(run.ending == Ending::kError);
}

}  // namespace gossipsim::testing
