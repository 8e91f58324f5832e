#include "sim/algorithms/agent_ids.hpp"

#include <cstddef>

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {

AgentIndex agent_named(const Graph& graph, const std::string& id, const Node& place) {
  const auto agent = graph.find_agent(id);
  if (!agent) {
    place.fail(fmt::format("there is no agent {}; the {} agents run from {} to {}", quote(id),
                           graph.agents(), quote(graph.id(0)),
                           quote(graph.id(graph.agents() - 1))));
  }
  return *agent;
}

std::string agents_in_words(const Graph& graph, std::span<const AgentIndex> agents) {
  constexpr std::size_t kMostNamed = 6;
  std::string words = agents.size() == 1 ? "agent " : "agents ";
  for (std::size_t k = 0; k < agents.size(); ++k) {
    if (k == kMostNamed) return fmt::format("{} and {} more", words, agents.size() - k);
    words += (k == 0 ? "" : k + 1 < agents.size() ? ", " : " and ") + quote(graph.id(agents[k]));
  }
  return words;
}

std::optional<AgentIndex> first_hub(const Graph& graph) {
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (graph.degree(agent) + 1 == graph.agents()) return agent;
  }
  return std::nullopt;
}

ArcIndex arc_named(const Graph& graph, const Node& from, const Node& to) {
  const AgentIndex source = agent_named(graph, from);
  const auto arc = graph.find_arc(source, agent_named(graph, to));
  if (!arc) {
    to.fail(fmt::format("agents {} and {} are not neighbours", quote(from.text), quote(to.text)));
  }
  return *arc;
}

}  // namespace gossipsim
