#include "sim/engine/workload.hpp"

#include "core/support/memory.hpp"

namespace gossipsim {

Workload::Workload(const World& world)
    : scatter_(world.network.compute->scatter),
      world_(world),
      compute_(*world.network.compute),
      rng_(world.streams.open(Purpose::kCompute)) {
  resize_large(jobs_, world.graph.agents());
}

void Workload::pause(AgentIndex agent) {
  add_workers(-1);
  jobs_[agent].time -= world_.now;
  jobs_[agent].ticket = Agenda::kNoTicket;
}

double Workload::busy_share() const {
  const double worked = worked_ + workers_ * (world_.now - changed_at_);
  return worked > 0 ? std::min(1.0, worked / world_.now / static_cast<double>(jobs_.size())) : 0;
}

}  // namespace gossipsim
