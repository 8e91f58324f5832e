#pragma once
// Delays that are fixed for each direction of each link.

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// A graph, and the key that made it; null without one.
struct Topology {
  const Graph& graph;
  const Node* key;
};

DelayLaw delay_by_distance(const Node& delay, const Topology& topology, Remarks& remarks);
DelayLaw delay_by_matrix(const Node& delay, const Topology& topology, Remarks& remarks);
DelayLaw delay_by_edge(const Node& delay, const Topology& topology, Remarks& remarks);

}  // namespace gossipsim
