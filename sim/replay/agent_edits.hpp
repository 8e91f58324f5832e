#pragma once
// Edits that concern single agents and links. Each rewrites a resolved scenario, which must then be
// resolved again.

#include <string>

#include "core/graph/graph.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// Whether agents and links can be added to it and removed: it is fixed, and shown whole.
bool can_reshape(const Graph& graph);

/// The edit `topology`, on a scenario whose graph this is. Its agents are numbered from 1, in
/// order, and what names one of its links is dropped.
void switch_topology(Node& scenario, const Graph& graph, const std::string& type);

/// The edit `graph`, on a scenario whose graph and task these are. Every agent keeps its cost and
/// its settings, and a new one copies its neighbour's. Returns the new graph, as it is to be drawn.
Graph reshape(Node& scenario, const Graph& graph, const Task& task, const Node& changes);

/// The edit `slow`: those agents wake less often, and take longer over a step.
void slow_down(Node& scenario, const Graph& graph, const Node& slowed);

}  // namespace gossipsim
