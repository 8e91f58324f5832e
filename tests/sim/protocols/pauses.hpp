#pragma once
// For comparing two runs at pauses of every kind.

#include <cmath>
#include <cstdint>
#include <vector>

#include "sim/study/meter.hpp"

namespace gossipsim::testing {

// Each of them alone, and often within a round.
inline Limits draw_limits(const Process& process, double period, Rng& rng) {
  const Counters at = process.counters();
  Limits limits{.time = process.now() + 2 * period};
  if (rng.chance(0.3)) limits.time = (std::floor(process.now() / period) + 1) * period;
  if (rng.chance(0.2)) limits.time = process.now() + rng.uniform() * period;
  if (rng.chance(0.3)) limits.updates = at.updates + rng.below(20);
  if (rng.chance(0.3)) limits.messages = at.messages + rng.below(40);
  if (rng.chance(0.3)) limits.dispatches = at.dispatches + rng.below(40);
  if (rng.chance(0.2)) limits.bits = at.bits + rng.below(10'000);
  if (rng.chance(0.2)) limits.passes = at.passes + rng.uniform();
  return limits;
}

inline std::vector<double> all_about(const Experiment& experiment, Process& process) {
  std::vector<double> facts = Meter(experiment, process).states();
  const Counters at = process.counters();
  for (const std::uint64_t count :
       {at.updates, at.messages, at.wakeups, at.delivered, at.lost, at.in_flight, at.dispatches,
        at.bits, at.unsolved_steps, at.faults, at.timers})
    facts.push_back(static_cast<double>(count));
  facts.insert(facts.end(), {at.passes, at.busy, process.now(), process.landing_time(),
                             static_cast<double>(process.is_idle())});
  return facts;
}

}  // namespace gossipsim::testing
