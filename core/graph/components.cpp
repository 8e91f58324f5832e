#include "core/graph/components.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include <boost/graph/strong_components.hpp>
#include <boost/pending/disjoint_sets.hpp>

#include "core/graph/boost_concepts.hpp"

namespace gossipsim {
namespace {

struct Partition {
  std::vector<AgentIndex> component;  // Per agent.
  std::vector<std::size_t> size;
};

Partition partition(const Graph& graph) {
  Partition parts{std::vector<AgentIndex>(graph.agents())};
  parts.size.resize(
      boost::strong_components(Walk{graph, Heading::kForward}, parts.component.data()));
  for (const AgentIndex component : parts.component) ++parts.size[component];
  return parts;
}

void copy_link(const Graph& graph, ArcIndex link, Edge ends, GraphDraft& draft) {
  const Schedule* schedule = graph.schedule();
  const std::size_t copies = schedule != nullptr ? schedule->spells(link).size() : 1;
  for (std::size_t copy = 0; copy < copies; ++copy) {
    draft.edges.push_back(ends);
    if (!graph.weights().empty()) draft.weights.push_back(graph.weights()[link]);
    if (schedule != nullptr) draft.spells.push_back(schedule->spells(link)[copy]);
  }
}

}  // namespace

std::vector<std::size_t> component_sizes(const Graph& graph) {
  std::vector<std::size_t> sizes = partition(graph).size;
  std::sort(sizes.begin(), sizes.end(), std::greater());
  return sizes;
}

Graph largest_component(const Graph& graph) {
  const Partition parts = partition(graph);
  const AgentIndex largest = *std::ranges::max_element(
      parts.component, {}, [&](AgentIndex component) { return parts.size[component]; });
  if (parts.size[largest] == graph.agents()) return graph;

  GraphDraft draft{.geographic = graph.geographic(), .directed = graph.is_directed()};
  if (graph.schedule() != nullptr) draft.cycle = graph.schedule()->cycle();
  std::vector<AgentIndex> renumbered(graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (parts.component[agent] != largest) continue;
    renumbered[agent] = static_cast<AgentIndex>(draft.agents++);
    draft.ids.push_back(graph.id(agent));
    if (!graph.positions().empty()) draft.positions.push_back(graph.positions()[agent]);
    if (!graph.labels().empty()) draft.labels.push_back(graph.labels()[agent]);
  }
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const AgentIndex from = graph.source(arc);
    const AgentIndex to = graph.target(arc);
    if (graph.is_link(arc) && parts.component[from] == largest && parts.component[to] == largest)
      copy_link(graph, arc, {renumbered[from], renumbered[to]}, draft);
  }
  Remarks already_made;
  return {std::move(draft), already_made};
}

double time_to_connect(const Graph& graph) {
  std::vector<std::pair<double, ArcIndex>> firsts;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    if (graph.is_link(arc)) firsts.emplace_back(graph.schedule()->spells(arc).front().start, arc);
  }
  std::sort(firsts.begin(), firsts.end());
  std::vector<std::size_t> ranks(graph.agents());
  std::vector<std::size_t> parents(graph.agents());
  const boost::identity_property_map places;
  boost::disjoint_sets joined(boost::make_iterator_property_map(ranks.begin(), places),
                              boost::make_iterator_property_map(parents.begin(), places));
  for (std::size_t agent = 0; agent < graph.agents(); ++agent) joined.make_set(agent);
  double last = 0;
  for (const auto& [time, arc] : firsts) {
    const std::size_t one = joined.find_set(std::size_t{graph.source(arc)});
    const std::size_t other = joined.find_set(std::size_t{graph.target(arc)});
    if (one == other) continue;
    joined.link(one, other);
    last = time;
  }
  return last;
}

}  // namespace gossipsim
