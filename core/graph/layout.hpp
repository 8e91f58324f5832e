#pragma once

#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

/// Where to draw each agent: at completed_positions, or else in a deterministic layout centred on
/// the origin, in which an edge is about one unit long. Draw both axes at the same scale.
std::vector<Point> layout(const Graph& graph);

}  // namespace gossipsim
