#pragma once

#include <functional>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

inline constexpr const char* kGivenTopology = "given";

enum class Connectivity { kCertain, kToCheck, kByChance };

struct TopologyType {
  Variant declaration;
  Connectivity connectivity;
  std::function<GraphDraft(const Node&, Rng&, Remarks&)> make;
};

Key component_key();

/// `given` is the graph that a front has handed in, or null.
std::vector<TopologyType> fixed_topology_types(const GraphDraft* given);

}  // namespace gossipsim
