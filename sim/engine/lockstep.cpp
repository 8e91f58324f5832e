#include "sim/engine/lockstep.hpp"

#include <algorithm>

namespace gossipsim {

Lockstep::Lockstep(const RunInput& input, std::size_t vectors)
    : NetworkRun(input, false),
      period_(input.network.clocks.value(0)),
      has_one_size_(vectors > 0),
      bits_of_message_(message_bits(0) +
                       vectors * input.options.compression.bits(world_.dimension)) {}

Pause Lockstep::advance(const Limits& limits) {
  Counters& counters = world_.counters;
  while (is_within(limits)) {
    const bool delivers = next_ == 0 && counters.in_flight > 0;
    const double time = delivers ? world_.last_arrival : tick_time();
    if (time > std::min(limits.time, kLastTime)) return world_.pause_at(limits.time);
    world_.now = time;
    if (!delivers) {
      wake(limits);
      continue;
    }
    const auto arrived = std::min(counters.in_flight, limits.dispatches - counters.dispatches);
    counters.in_flight -= arrived;
    counters.delivered += arrived;
    counters.dispatches += arrived;
  }
  return Pause::kCount;
}

bool Lockstep::is_idle() const {
  return world_.counters.in_flight == 0 && tick_time() == kInfinity;
}

Counters Lockstep::counters() const {
  Counters counters = world_.counters;
  counters.unsolved_steps = unsolved_steps();
  counters.passes = world_.passes_of(rows_touched());
  return counters;
}

double Lockstep::landing_time() const { return std::max(world_.now, world_.last_arrival); }

bool Lockstep::is_within(const Limits& limits) const {
  return world_.is_within(limits) && world_.counters.bits < limits.bits &&
         (limits.passes == kInfinity || world_.passes_of(rows_touched()) < limits.passes);
}

// Past the last agent that is sure to begin within all the limits but that on updates.
AgentIndex Lockstep::end_within(const Limits& limits) const {
  if (limits.passes < kInfinity || (limits.bits != kUnlimited && !has_one_size_)) return next_ + 1;
  const Graph& graph = world_.graph;
  const Counters& counters = world_.counters;
  const std::uint64_t messages = std::min(limits.messages - counters.messages,
                                          (limits.bits - counters.bits - 1) / bits_of_message_ + 1);
  auto end = static_cast<AgentIndex>(
      next_ +
      std::min<std::uint64_t>(graph.agents() - next_, limits.dispatches - counters.dispatches));
  while (graph.first_arc(end - 1) - graph.first_arc(next_) >= messages)
    end = next_ + (end - next_) / 2;
  return end;
}

void Lockstep::wake(const Limits& limits) {
  const Graph& graph = world_.graph;
  const AgentIndex end = step(next_, end_within(limits), rounds_, limits.updates);
  world_.counters.wakeups += end - next_;
  world_.counters.dispatches += end - next_;
  count_sent(graph.end_arc(end - 1) - graph.first_arc(next_));
  next_ = end < graph.agents() ? end : 0;
  if (next_ == 0) ++rounds_;
}

void Lockstep::count_sent(std::uint64_t messages) {
  if (messages == 0) return;
  world_.last_arrival = std::min(world_.channel.transmit(0, world_.now).arrival, kLastTime);
  world_.counters.messages += messages;
  world_.counters.in_flight += messages;
  world_.counters.bits += messages * bits_of_message_;
}

}  // namespace gossipsim
