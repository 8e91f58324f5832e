#pragma once

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape network_shape();

/// From the scenario's `clocks`, `compute`, `neighbor_selection` and `network`.
Network build_network(const Node& scenario, const Graph& graph, Remarks& remarks);

/// Whether those keys are all at their defaults.
bool is_default_network(const Node& scenario);

/// The default of `network.aware`, which depends on the topology.
bool is_aware_by_default(const Node& scenario);

}  // namespace gossipsim
