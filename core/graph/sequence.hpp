#pragma once

#include <optional>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

/// The graph that is each of these in turn, over and over: for a `period`, or else for a round.
/// Agents are matched by id. Weights, positions and labels are the first that are given.
GraphDraft join_in_sequence(const std::vector<GraphDraft>& graphs, std::optional<double> period);

}  // namespace gossipsim
