#pragma once
// The key `network.events`.

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape events_shape();
inline bool is_leave_or_join(const Node& event) {
  return event.has("agent_leaves") || event.has("agent_joins");
}

/// Into the network's script, as failures and repairs of single links and agents, and into its
/// timeline.
void read_events(const Node& events, const Graph& graph, Network& network, Remarks& remarks);

}  // namespace gossipsim
