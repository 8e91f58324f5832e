#pragma once

#include "sim/scenario/topology_types.hpp"

namespace gossipsim {

/// `given` is the graph that a front has handed in, or null.
Shape topology_shape(const GraphDraft* given);

/// Whether another draw could fail where the first did not.
bool is_random_topology(const Node& topology);

/// A connected graph. A random one is redrawn a bounded number of times until it is.
Graph build_graph(const Node& topology, const GraphDraft* given, const Streams& streams,
                  Remarks& remarks);

}  // namespace gossipsim
