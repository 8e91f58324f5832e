#pragma once

#include <optional>

#include "core/graph/graph.hpp"
#include "sim/results/plan.hpp"

namespace gossipsim {

/// Nothing for a graph too large to draw.
std::optional<Drawing> describe_drawing(const Graph& graph);

}  // namespace gossipsim
