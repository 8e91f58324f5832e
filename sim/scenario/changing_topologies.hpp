#pragma once

#include <vector>

#include "sim/engine/network.hpp"
#include "sim/scenario/topology_types.hpp"

namespace gossipsim {

std::vector<TopologyType> changing_topology_types();

/// Whether the links that last longer than their mean delay fail to connect a changing graph.
bool delay_parts_graph(const Graph& graph, const Network& network);

/// Of a changing graph that does not fit the scenario's `stop`, clocks or delays.
void warn_of_changes(const Node& scenario, const Graph& graph, const Network& network,
                     Remarks& remarks);

}  // namespace gossipsim
