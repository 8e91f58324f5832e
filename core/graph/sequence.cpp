#include "core/graph/sequence.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

#include "core/graph/coordinates.hpp"
#include "core/graph/id_table.hpp"
#include "core/graph/limits.hpp"

namespace gossipsim {
namespace {

std::vector<AgentIndex> places_in_union(const GraphDraft& graph, IdTable& ids) {
  std::vector<AgentIndex> places(graph.agents);
  for (std::size_t agent = 0; agent < graph.agents; ++agent)
    places[agent] = ids.intern(graph.ids.empty() ? std::to_string(agent + 1) : graph.ids[agent]);
  return places;
}

void adopt_attributes(const GraphDraft& graph, const std::vector<AgentIndex>& places,
                      GraphDraft& all) {
  if (!graph.positions.empty() && all.positions.empty()) {
    all.geographic = graph.geographic;
    all.positions.resize(all.agents, kNowhere);
    for (std::size_t agent = 0; agent < graph.agents; ++agent)
      all.positions[places[agent]] = graph.positions[agent];
  }
  if (!graph.labels.empty() && all.labels.empty()) {
    all.labels = all.ids;
    for (std::size_t agent = 0; agent < graph.agents; ++agent)
      all.labels[places[agent]] = graph.labels[agent];
  }
}

}  // namespace

GraphDraft join_in_sequence(const std::vector<GraphDraft>& graphs, std::optional<double> period) {
  IdTable ids;
  std::vector<std::vector<AgentIndex>> places;
  double edges = 0;
  for (const GraphDraft& graph : graphs) {
    places.push_back(places_in_union(graph, ids));
    edges += static_cast<double>(graph.edges.size());
  }
  check_graph_size(static_cast<double>(ids.size()), edges);

  const double unit = period.value_or(1);
  GraphDraft all{.agents = ids.size(),
                 .directed = std::ranges::any_of(graphs, &GraphDraft::directed)};
  all.ids = ids.release();
  all.cycle = {unit * static_cast<double>(graphs.size()), true, !period, unit};
  const bool weighted =
      std::ranges::any_of(graphs, [](const GraphDraft& graph) { return !graph.weights.empty(); });
  for (std::size_t turn = 0; turn < graphs.size(); ++turn) {
    const GraphDraft& graph = graphs[turn];
    adopt_attributes(graph, places[turn], all);
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      all.edges.push_back({places[turn][graph.edges[i].a], places[turn][graph.edges[i].b]});
      all.two_way.push_back(graph.leads_back(i));
      all.spells.push_back(
          {unit * static_cast<double>(turn), unit * static_cast<double>(turn + 1)});
      if (weighted) all.weights.push_back(graph.weights.empty() ? 1 : graph.weights[i]);
    }
  }
  return all;
}

}  // namespace gossipsim
