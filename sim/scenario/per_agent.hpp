#pragma once

#include <vector>

#include "core/graph/graph.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// One number for all agents, a list of `item` in agent order, or a map from id to `item` with an
/// optional `default`.
Shape per_agent(const Shape& number, const Shape& item);
inline Shape per_agent(const Shape& number) { return per_agent(number, number); }

/// The value of each agent, or a single value that holds for all.
std::vector<const Node*> per_agent_nodes(const Node& node, const Graph& graph);
std::vector<double> per_agent_numbers(const Node& node, const Graph& graph);

}  // namespace gossipsim
