#include "sim/study/description.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "core/graph/layout.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostAgentsDrawn = 1000;
constexpr std::size_t kMostEdgesDrawn = 20'000;

}  // namespace

Json node_to_json(const Node& node) {
  if (node.is_scalar()) {
    if (node.is_text) return node.text;
    if (const auto integer = parse_integer(node.text)) return *integer;
    return node.is_number() ? Json(node.number()) : Json(node.boolean());
  }
  Json json = node.is_map() ? Json::object() : Json::array();
  for (const Node& item : node.items) {
    (node.is_map() ? json[item.key] : json.emplace_back()) = node_to_json(item);
  }
  return json;
}

Json describe_graph(const Graph& graph) {
  std::uint32_t least = graph.degree(0);
  std::uint32_t greatest = least;
  for (AgentIndex agent = 1; agent < graph.agents(); ++agent) {
    least = std::min(least, graph.degree(agent));
    greatest = std::max(greatest, graph.degree(agent));
  }
  return {{"agents", graph.agents()},
          {"edges", graph.edges()},
          {"min_degree", least},
          {"mean_degree", static_cast<double>(graph.arcs()) / static_cast<double>(graph.agents())},
          {"max_degree", greatest}};
}

Json describe_problem(const Experiment& experiment) {
  Json json{{"type", experiment.model->problem_type},
            {"dimension", experiment.model->objective->dimension()}};
  if (const auto& data = experiment.model->data) {
    json.update(
        {{"rows", data->rows()}, {"features", data->features()}, {"nonzeros", data->nonzeros()}});
  }
  return json;
}

Json describe_optimum(const Optimum& optimum) {
  return {{"objective", optimum.objective},           {"gap_bound", optimum.gap_bound},
          {"distance_bound", optimum.distance_bound}, {"unique", optimum.unique},
          {"certificate", optimum.certificate},       {"x", optimum.x}};
}

Json describe_algorithm(const Algorithm& algorithm) {
  return {{"label", algorithm.label},
          {"type", algorithm.type},
          {"parameters", node_to_json(algorithm.parameters)}};
}

Json describe_drawing(const Graph& graph) {
  if (graph.agents() > kMostAgentsDrawn || graph.edges() > kMostEdgesDrawn) return nullptr;
  const std::vector<Point> points = layout(graph);
  Json ids = Json::array();
  Json positions = Json::array();
  Json edges = Json::array();
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    ids.push_back(graph.id(agent));
    positions.push_back({points[agent].x, points[agent].y});
    for (const AgentIndex neighbor : graph.neighbors(agent)) {
      if (agent < neighbor) edges.push_back({agent, neighbor});
    }
  }
  const Json labels = graph.labels().empty() ? ids : Json(graph.labels());
  return {{"ids", ids}, {"labels", labels}, {"positions", positions}, {"edges", edges}};
}

std::string json_text(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace gossipsim
