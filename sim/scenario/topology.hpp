#pragma once

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape topology_shape();

/// Whether another draw could fail where the first did not.
bool is_random_topology(const Node& topology);

/// A connected graph. A random one is redrawn a bounded number of times until it is.
Graph build_graph(const Node& topology, const Streams& streams, Remarks& remarks);

}  // namespace gossipsim
