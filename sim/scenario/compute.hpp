#pragma once
// The key `compute`.

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape compute_shape();
Compute build_compute(const Node& compute, const Graph& graph);

}  // namespace gossipsim
