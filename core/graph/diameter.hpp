#pragma once

#include <cstdint>

#include "core/graph/graph.hpp"

namespace gossipsim {

struct Diameter {
  std::uint32_t hops;
  bool exact;  ///< If not, it is a lower bound, from a few searches between far-apart agents.
};

/// Of a connected graph. It is exact if searching from every agent visits at most `budget` arcs.
Diameter diameter(const Graph& graph, double budget);

}  // namespace gossipsim
