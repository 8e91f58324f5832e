#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/graph/graph.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// The agent with this id. `place` takes the blame if there is none.
AgentIndex agent_named(const Graph& graph, const std::string& id, const Node& place);
inline AgentIndex agent_named(const Graph& graph, const Node& id) {
  return agent_named(graph, id.text, id);
}

/// As in `agents "1", "2" and "5"`. Of many, it names the first few.
std::string agents_in_words(const Graph& graph, std::span<const AgentIndex> agents);

/// The first agent that is adjacent to all others.
std::optional<AgentIndex> first_hub(const Graph& graph);

/// The arc between two agents that must be neighbours.
ArcIndex arc_named(const Graph& graph, const Node& from, const Node& to);

}  // namespace gossipsim
