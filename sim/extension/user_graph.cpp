#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_set>

#include <fmt/format.h>

#include "core/graph/limits.hpp"
#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"

namespace gossipsim {
namespace {

[[noreturn]] void refuse_graph(const std::string& cause) {
  throw InputError("the given graph: " + cause);
}

void check_count(const char* name, std::size_t count, std::size_t wanted) {
  if (count != 0 && count != wanted)
    refuse_graph(fmt::format("it has {} {}, and needs {} or none", count, name, wanted));
}

}  // namespace

GraphDraft adapt(const api::GraphData& graph) {
  if (graph.agents == 0) refuse_graph("it has no agents");
  check_graph_size(static_cast<double>(graph.agents), static_cast<double>(graph.edges.size()));
  check_count("ids", graph.ids.size(), graph.agents);
  check_count("positions", graph.positions.size(), graph.agents);
  check_count("weights", graph.weights.size(), graph.edges.size());
  std::unordered_set<std::string_view> seen;
  for (const std::string& id : graph.ids) {
    if (id.empty() || !is_utf8(id) || !seen.insert(id).second)
      refuse_graph(fmt::format("the id {} is empty, repeated or not UTF-8", quote(id)));
  }
  for (const double weight : graph.weights) {
    if (!std::isfinite(weight)) refuse_graph(fmt::format("an edge has the weight {}", weight));
  }
  GraphDraft draft{.agents = graph.agents, .ids = graph.ids, .weights = graph.weights};
  for (const auto& [a, b] : graph.edges) {
    if (std::max(a, b) >= graph.agents)
      refuse_graph(
          fmt::format("the edge ({}, {}) is not within its {} agents", a, b, graph.agents));
    draft.edges.push_back({static_cast<AgentIndex>(a), static_cast<AgentIndex>(b)});
  }
  for (const auto& [x, y] : graph.positions) draft.positions.push_back({x, y});
  return draft;
}

}  // namespace gossipsim
