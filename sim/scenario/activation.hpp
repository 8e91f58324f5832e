#pragma once
// The keys `clocks` and `neighbor_selection`.

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape clocks_shape();
Clocks build_clocks(const Node& clocks, const Graph& graph, Remarks& remarks);

Shape selection_shape();
Selection read_selection(const Node& selection, const Graph& graph);

}  // namespace gossipsim
