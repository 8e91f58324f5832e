#include "sim/engine/transmitters.hpp"

#include "core/support/memory.hpp"

namespace gossipsim {

Transmitters::Transmitters(const World& world)
    : world_(world), limits_rates_(world.network.limits_rates()) {
  resize_large(links_, world.graph.arcs());
  resize_large(senders_, world.graph.agents());
  for (const LinkOverride& link : world.network.overrides) {
    if (!link.bandwidth) continue;
    bandwidths_.resize(links_.size(), world.network.law.bandwidth);
    bandwidths_[link.arc] = bandwidths_[world.graph.reverse(link.arc)] = *link.bandwidth;
  }
}

bool Transmitters::is_behind(double time, double messages) const {
  for (AgentIndex agent = 0; limits_rates_ && agent < senders_.size(); ++agent) {
    const Graph& graph = world_.graph;
    const double uplink = world_.network.uplink(agent) / std::max(graph.degree(agent), 1U);
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      const double each = largest_message_ / std::min(uplink, bandwidth(arc));
      if (links_[arc].free_at - world_.now > std::max(time, messages * each)) return true;
    }
  }
  return false;
}

}  // namespace gossipsim
