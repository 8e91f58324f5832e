#pragma once

#include <cstddef>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

/// Largest first.
std::vector<std::size_t> component_sizes(const Graph& graph);

/// Keeps all but the other agents. Of equally large components, takes the earliest agent's.
Graph largest_component(const Graph& graph);

}  // namespace gossipsim
