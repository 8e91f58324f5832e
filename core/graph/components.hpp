#pragma once
// A directed graph's components are its strong ones, and a changing graph's those of its union.

#include <cstddef>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

/// Largest first.
std::vector<std::size_t> component_sizes(const Graph& graph);

/// Keeps all but the other agents. Of equally large components, takes the earliest agent's.
Graph largest_component(const Graph& graph);

/// When the links that a connected, changing graph has had so far first join all its agents,
/// whatever their directions.
double time_to_connect(const Graph& graph);

}  // namespace gossipsim
