#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

/// The agents that a replay shows: all of them, or on a large graph those nearest to the first.
class Stage {
 public:
  static constexpr std::size_t kMostAgents = 400;
  static constexpr std::size_t kMostEdges = 5000;

  explicit Stage(const Graph& graph);

  const std::vector<AgentIndex>& agents() const { return agents_; }
  /// The agent's place among those shown.
  std::optional<std::size_t> place(AgentIndex agent) const;

  /// Ids, labels, positions and edges, by place.
  Json drawing() const;

 private:
  const Graph& graph_;
  std::vector<AgentIndex> agents_;  // In rising order.
};

}  // namespace gossipsim
