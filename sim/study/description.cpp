#include "sim/study/description.hpp"

#include <algorithm>

#include "core/graph/diameter.hpp"
#include "core/graph/layout.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostAgentsDrawn = 1000;
constexpr std::size_t kMostEdgesDrawn = 20'000;
constexpr std::size_t kMostEdgesExamined = 50'000;

Json describe_graph(const Model& model, bool in_sweep) {
  const Graph& graph = *model.graph;
  std::uint32_t least = graph.degree(0);
  std::uint32_t greatest = least;
  for (AgentIndex agent = 1; agent < graph.agents(); ++agent) {
    least = std::min(least, graph.degree(agent));
    greatest = std::max(greatest, graph.degree(agent));
  }
  Json json{
      {"agents", graph.agents()},
      {"edges", graph.edges()},
      {"min_degree", least},
      {"mean_degree", static_cast<double>(graph.arcs()) / static_cast<double>(graph.agents())},
      {"max_degree", greatest},
      {"diameter", nullptr},
      {"algebraic_connectivity", nullptr}};
  if (!in_sweep && graph.edges() > kMostEdgesExamined) return json;
  const Diameter width = diameter(graph, in_sweep ? 2e8 : 2e6);
  json.update({{"diameter", width.hops},
               {"algebraic_connectivity", model.spectrum().connectivity},
               {"diameter_is_exact", width.exact},
               {"connectivity_is_exact", model.spectrum().exact}});
  return json;
}

Json describe_problem(const Model& model) {
  Json json{{"type", model.problem_type}, {"dimension", model.objective->dimension()}};
  if (const auto& data = model.data)
    json.update(
        {{"rows", data->rows()}, {"features", data->features()}, {"nonzeros", data->nonzeros()}});
  return json;
}

Json describe_optimum(const Optimum& optimum) {
  return {{"objective", optimum.objective},           {"gap_bound", optimum.gap_bound},
          {"distance_bound", optimum.distance_bound}, {"unique", optimum.unique},
          {"certificate", optimum.certificate},       {"x", optimum.x}};
}

}  // namespace

Json node_to_json(const Node& node) {
  if (node.kind == Node::Kind::kNull) return nullptr;
  if (node.is_scalar()) {
    if (node.is_text) return node.text;
    if (const auto integer = parse_integer(node.text)) return *integer;
    if (node.is_number()) return node.number();
    return node.text == "true" || node.text == "false" ? Json(node.boolean()) : Json(node.text);
  }
  Json json = node.is_map() ? Json::object() : Json::array();
  for (const Node& item : node.items) {
    if (node.is_list()) {
      json.push_back(node_to_json(item));
    } else {
      // operator[] would search the keys, of which a per-agent map has very many.
      json.get_ref<Json::object_t&>().emplace_back(item.key, node_to_json(item));
    }
  }
  return json;
}

Json describe_experiment(const Node& scenario, const Experiment& experiment, bool in_sweep) {
  Json point;
  for (const char* key : {"replications", "stop", "record"})
    point[key] = node_to_json(scenario[key]);
  if (experiment.stop.budget.dispatches != kUnlimited)
    point["stop"]["event_cap"] = experiment.stop.budget.dispatches;
  point["graph"] = describe_graph(*experiment.model, in_sweep);
  point["problem"] = describe_problem(*experiment.model);
  point["measures"] = Json::array();
  for (const Measure& measure : experiment.model->measures)
    point["measures"].push_back(measure.name);
  for (const Algorithm& algorithm : experiment.algorithms) {
    point["algorithms"].push_back({{"label", algorithm.label},
                                   {"type", algorithm.type},
                                   {"networked", !algorithm.on_one_machine},
                                   {"parameters", node_to_json(algorithm.parameters)}});
  }
  point["optimum"] = experiment.optimum ? describe_optimum(*experiment.optimum) : Json();
  return point;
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

}  // namespace gossipsim
