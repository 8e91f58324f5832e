#include "sim/engine/ready_clocks.hpp"

#include <algorithm>
#include <cmath>

namespace gossipsim {

ReadyClocks::ReadyClocks(const World& world) : world_(world), clocks_(world.graph.agents()) {
  if (world.chooses_neighbors && !world.open_links)
    picker_.emplace(world.graph, world.network, world.streams.open(Purpose::kNeighbors));
}

void ReadyClocks::plan(AgentIndex agent, const Readiness& readiness, double earliest) {
  Clock& clock = clocks_[agent];
  clock.will_act = readiness.can_act;
  const double time =
      std::max(earliest, readiness.can_act ? clock.acts_from
                                           : std::max(readiness.next_chore, clock.chores_from));
  if (clock.ticket != Agenda::kNoTicket && clock.time == time) return;
  clock.time = time;
  clock.ticket = time < kInfinity ? agenda_.book(agent, time, world_.now) : Agenda::kNoTicket;
}

void ReadyClocks::rest(AgentIndex agent, bool has_sent) {
  Clock& clock = clocks_[agent];
  const double until = world_.network.snap(world_.now + world_.network.compute->mean(agent));
  (clock.will_act ? clock.acts_from : clock.chores_from) =
      std::max(until, std::nextafter(world_.now, kInfinity));
  if (clock.will_act) clock.was_silent = !has_sent;
}

std::optional<Wakeup> ReadyClocks::pop() {
  const Agenda::Entry entry = agenda_.pop();
  if (clocks_[entry.agent].ticket != entry.ticket) return std::nullopt;
  cancel(entry.agent);
  return Wakeup{entry.time, entry.agent, picker_ ? picker_->choose(entry.agent) : kNoArc};
}

}  // namespace gossipsim
