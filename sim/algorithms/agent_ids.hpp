#pragma once

#include <string>

#include "core/graph/graph.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// The agent with this id. `place` takes the blame if there is none.
AgentIndex agent_named(const Graph& graph, const std::string& id, const Node& place);
inline AgentIndex agent_named(const Graph& graph, const Node& id) {
  return agent_named(graph, id.text, id);
}

/// The arc between two agents that must be neighbours.
ArcIndex arc_named(const Graph& graph, const Node& from, const Node& to);

}  // namespace gossipsim
