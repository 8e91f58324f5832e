#pragma once

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

/// Gives a network whose agents wake at set times its `lattice`, and moves its faults onto that.
void keep_ties_exact(Network& network, const Graph& graph);

}  // namespace gossipsim
