#pragma once

#include <vector>

#include "sim/scenario/topology_types.hpp"

namespace gossipsim {

std::vector<TopologyType> changing_topology_types();

/// Of a changing graph that does not fit the scenario's `stop` or its delays.
void warn_of_changes(const Node& scenario, const Graph& graph, double mean_delay, Remarks& remarks);

}  // namespace gossipsim
