#pragma once
// Delays that are fixed for each direction of each link.

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

DelayLaw delay_by_distance(const Node& delay, const Graph& graph, Remarks& remarks);
DelayLaw delay_by_matrix(const Node& delay, const Graph& graph, Remarks& remarks);

}  // namespace gossipsim
