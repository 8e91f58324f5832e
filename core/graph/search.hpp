#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

struct SearchTree {
  static constexpr std::uint32_t kUnreached = std::numeric_limits<std::uint32_t>::max();

  std::vector<AgentIndex> order;    ///< The agents reached, nearest first.
  std::vector<AgentIndex> parent;   ///< Per agent; meaningless for the root and the unreached.
  std::vector<std::uint32_t> hops;  ///< Per agent, from the root.
};

/// Along the links of a directed graph, against them, or either way.
enum class Heading { kAny, kForward, kBackward };

/// It enters none of the `avoided` agents.
SearchTree breadth_first(const Graph& graph, AgentIndex root, Heading heading = Heading::kAny,
                         std::span<const AgentIndex> avoided = {});

}  // namespace gossipsim
