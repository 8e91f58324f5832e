#include "core/graph/components.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include <boost/pending/disjoint_sets.hpp>

namespace gossipsim {
namespace {

struct Partition {
  std::vector<AgentIndex> root;  ///< The agent that stands for each agent's component.
  std::vector<AgentIndex> size;  ///< Of the component at its root; zero elsewhere.
};

Partition partition(const Graph& graph) {
  const auto agents = static_cast<AgentIndex>(graph.agents());
  Partition parts{std::vector<AgentIndex>(agents), std::vector<AgentIndex>(agents)};
  std::vector<std::uint8_t> rank(agents);
  boost::disjoint_sets sets(rank.data(), parts.root.data());
  for (AgentIndex agent = 0; agent < agents; ++agent) {
    sets.make_set(agent);
    for (const AgentIndex neighbor : graph.neighbors(agent)) {
      if (neighbor < agent) sets.union_set(agent, neighbor);
    }
  }
  for (AgentIndex agent = 0; agent < agents; ++agent) {
    parts.root[agent] = sets.find_set(agent);
    ++parts.size[parts.root[agent]];
  }
  return parts;
}

}  // namespace

std::vector<std::size_t> component_sizes(const Graph& graph) {
  const Partition parts = partition(graph);
  std::vector<std::size_t> sizes;
  for (const AgentIndex size : parts.size) {
    if (size > 0) sizes.push_back(size);
  }
  std::sort(sizes.begin(), sizes.end(), std::greater());
  return sizes;
}

Graph largest_component(const Graph& graph) {
  const Partition parts = partition(graph);
  const AgentIndex largest =
      *std::max_element(parts.root.begin(), parts.root.end(),
                        [&](AgentIndex a, AgentIndex b) { return parts.size[a] < parts.size[b]; });
  if (parts.size[largest] == graph.agents()) return graph;
  GraphDraft draft{.geographic = graph.geographic()};
  std::vector<AgentIndex> renumbered(graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (parts.root[agent] != largest) continue;
    renumbered[agent] = static_cast<AgentIndex>(draft.agents++);
    draft.ids.push_back(graph.id(agent));
    if (!graph.positions().empty()) draft.positions.push_back(graph.positions()[agent]);
    if (!graph.labels().empty()) draft.labels.push_back(graph.labels()[agent]);
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      if (graph.target(arc) > agent) break;
      draft.edges.push_back({renumbered[graph.target(arc)], renumbered[agent]});
      if (!graph.weights().empty()) draft.weights.push_back(graph.weights()[arc]);
    }
  }
  Remarks already_made;
  return {std::move(draft), already_made};
}

}  // namespace gossipsim
