#pragma once
// The key `network.events`.

#include <vector>

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape events_shape();

/// The events as failures and repairs of single links and agents, in order of time.
std::vector<Fault> build_fault_script(const Node& events, const Graph& graph, Remarks& remarks);

}  // namespace gossipsim
