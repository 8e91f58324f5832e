#include "core/graph/components.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include <boost/graph/connected_components.hpp>
#include <boost/graph/two_bit_color_map.hpp>

#include "core/graph/boost_concepts.hpp"

namespace gossipsim {
namespace {

// Components are numbered in the order of their first agents.
struct Partition {
  std::vector<AgentIndex> component;  // Per agent.
  std::vector<std::size_t> size;
};

Partition partition(const Graph& graph) {
  Partition parts{std::vector<AgentIndex>(graph.agents())};
  parts.size.resize(boost::connected_components(
      graph, parts.component.data(), boost::color_map(boost::two_bit_color_map<>(graph.agents()))));
  for (const AgentIndex component : parts.component) ++parts.size[component];
  return parts;
}

}  // namespace

std::vector<std::size_t> component_sizes(const Graph& graph) {
  std::vector<std::size_t> sizes = partition(graph).size;
  std::sort(sizes.begin(), sizes.end(), std::greater());
  return sizes;
}

Graph largest_component(const Graph& graph) {
  const Partition parts = partition(graph);
  const auto largest =
      static_cast<AgentIndex>(std::ranges::max_element(parts.size) - parts.size.begin());
  if (parts.size[largest] == graph.agents()) return graph;
  GraphDraft draft{.geographic = graph.geographic()};
  std::vector<AgentIndex> renumbered(graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (parts.component[agent] != largest) continue;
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
