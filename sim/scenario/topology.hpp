#pragma once

#include <optional>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "core/text/columns.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

inline constexpr const char* kGivenTopology = "given";

/// `given` is the graph that a front has handed in, or null.
Shape topology_shape(const GraphDraft* given);

/// Whether another draw could fail where the first did not.
bool is_random_topology(const Node& topology);

/// A connected graph. A random one is redrawn a bounded number of times until it is.
Graph build_graph(const Node& topology, const GraphDraft* given, const Streams& streams,
                  Remarks& remarks);

/// For the type `file`. With `attribute`, that stands in the weights' place.
GraphDraft read_topology_file(const Node& topology, const std::optional<ColumnChoice>& attribute,
                              Remarks& remarks);

}  // namespace gossipsim
