#include "sim/engine/workload.hpp"

#include "core/support/memory.hpp"

namespace gossipsim {

Workload::Workload(const World& world)
    : scatter_(world.network.compute->scatter),
      world_(world),
      compute_(*world.network.compute),
      rng_(world.streams.open(Purpose::kCompute)) {
  resize_large(jobs_, world.graph.agents());
  resize_large(shifts_, world.graph.agents());
}

void Workload::pause(AgentIndex agent) {
  add_workers(-1);
  if (shifts_[agent].end == jobs_[agent].time) shifts_[agent].end = kInfinity;
  jobs_[agent].time -= world_.now;
  jobs_[agent].ticket = Agenda::kNoTicket;
}

void Workload::resume(AgentIndex agent) {
  book(agent, jobs_[agent].time);
  if (shifts_[agent].end == kInfinity) shifts_[agent].end = jobs_[agent].time;
}

void Workload::abandon(AgentIndex agent) {
  if (jobs_[agent].ticket != Agenda::kNoTicket) pause(agent);
  shifts_[agent] = {};
  jobs_[agent].work = {};
}

void Workload::note_no_break(AgentIndex agent) {
  Shift& shift = shifts_[agent];
  if (shift.end != world_.now) shift = {world_.now};
  ++shift.jobs;
  shift.end = jobs_[agent].time;
}

bool Workload::has_no_break(AgentIndex agent, std::uint64_t jobs, double since) const {
  const Shift& shift = shifts_[agent];
  return shift.end >= world_.now && shift.jobs > jobs && shift.start < since;
}

double Workload::busy_share() const {
  const double worked = worked_ + workers_ * (world_.now - changed_at_);
  return worked > 0 ? std::min(1.0, worked / world_.now / static_cast<double>(jobs_.size())) : 0;
}

}  // namespace gossipsim
