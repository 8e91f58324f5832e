#include "sim/measures/futility.hpp"

#include <optional>
#include <vector>

#include "tests/sim/measures/scripted_process.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::testing {
namespace {

struct Course {
  double spacing;  // Of a hundred events.
  int updates;     // So many of the first are updates.
  bool has_tolerance = false;
  bool are_links_gone = false;
};

std::optional<Ending> fate_of(const Course& course, const Limits& budget) {
  std::vector<ScriptedProcess::Event> events(100);
  for (int i = 0; i < 100; ++i) events[i] = {1 + i * course.spacing, 0, i < course.updates};
  ScriptedProcess process(events);
  Futility futility(process, budget, course.has_tolerance, 10);
  while (!process.is_idle()) {
    process.advance({.dispatches = futility.next_look()});
    if (const auto ending = futility.look(course.are_links_gone)) return ending;
  }
  return std::nullopt;
}

TEST_CASE("time that stands still ends a run, unless it spends a budget meanwhile") {
  CHECK(fate_of({0, 100}, {.time = 5}) == Ending::kStandstill);
  CHECK(fate_of({0, 100, true}, {}) == Ending::kStandstill);
  CHECK_FALSE(fate_of({0, 100}, {.time = 5, .updates = 1000}));
  CHECK_FALSE(fate_of({1e-9, 100}, {.time = 5}));
}

TEST_CASE("a count that never moves ends a run that nothing else could") {
  CHECK(fate_of({1, 100}, {.passes = 5}) == Ending::kOutOfReach);
  CHECK(fate_of({1, 0}, {.updates = 1000, .bits = 5}) == Ending::kOutOfReach);
  CHECK_FALSE(fate_of({1, 100}, {.updates = 1000, .passes = 5}));
  CHECK_FALSE(fate_of({1, 100}, {.time = 1e9, .passes = 5}));
  CHECK_FALSE(fate_of({1, 100, true}, {.passes = 5}));
}

TEST_CASE("a count that has paused is waited for, unless the links are gone") {
  CHECK_FALSE(fate_of({1, 5}, {.updates = 1000}));
  CHECK(fate_of({1, 5, false, true}, {.updates = 1000}) == Ending::kOutOfReach);
}

}  // namespace
}  // namespace gossipsim::testing
