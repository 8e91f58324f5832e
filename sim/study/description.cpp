#include "sim/study/description.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/graph/diameter.hpp"
#include "core/graph/layout.hpp"
#include "sim/scenario/tuning_keys.hpp"
#include "sim/study/trials.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostAgentsDrawn = 1000;
constexpr std::size_t kMostEdgesDrawn = 20'000;
constexpr std::size_t kMostEdgesExamined = 50'000;

GraphFacts describe_graph(const Model& model, bool in_sweep) {
  const Graph& graph = *model.graph;
  GraphFacts facts{graph.agents(), graph.edges(), graph.degree(0), graph.degree(0)};
  for (AgentIndex agent = 1; agent < graph.agents(); ++agent) {
    facts.min_degree = std::min(facts.min_degree, graph.degree(agent));
    facts.max_degree = std::max(facts.max_degree, graph.degree(agent));
  }
  if (!in_sweep && graph.edges() > kMostEdgesExamined) return facts;
  facts.diameter = diameter(graph, in_sweep ? 2e8 : 2e6);
  facts.connectivity = model.spectrum().connectivity;
  facts.connectivity_is_exact = model.spectrum().exact;
  return facts;
}

}  // namespace

PointFacts describe_experiment(const Node& scenario, const Experiment& experiment, bool in_sweep) {
  const Model& model = *experiment.model;
  PointFacts point{.replications = static_cast<std::uint32_t>(scenario["replications"].count()),
                   .stop = scenario["stop"],
                   .record = scenario["record"],
                   .graph = describe_graph(model, in_sweep),
                   .problem = model.problem_type,
                   .dimension = model.objective->dimension(),
                   .optimum = experiment.optimum};
  if (experiment.stop.budget.dispatches != kUnlimited)
    point.event_cap = experiment.stop.budget.dispatches;
  if (const auto& data = model.data)
    point.data = {data->rows(), data->features(), data->nonzeros()};
  for (const Measure& measure : model.measures) point.measures.push_back(measure.name);
  for (const Algorithm& algorithm : experiment.algorithms) {
    point.algorithms.push_back(
        {.label = algorithm.label,
         .type = algorithm.type,
         .networked = !algorithm.on_one_machine,
         .parameters = algorithm.parameters,
         .steps =
             origins_of_steps(algorithm.settings, algorithm.kind->declaration, algorithm.search),
         .tuning = plan_tuning(experiment, algorithm)});
  }
  return point;
}

std::optional<Drawing> describe_drawing(const Graph& graph) {
  if (graph.agents() > kMostAgentsDrawn || graph.edges() > kMostEdgesDrawn) return std::nullopt;
  const std::vector<Point> points = layout(graph);
  Drawing drawing;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    drawing.ids.push_back(graph.id(agent));
    drawing.positions.push_back({points[agent].x, points[agent].y});
    for (const AgentIndex neighbor : graph.neighbors(agent)) {
      if (agent < neighbor) drawing.edges.push_back({agent, neighbor});
    }
  }
  drawing.labels = graph.labels().empty() ? drawing.ids : graph.labels();
  return drawing;
}

}  // namespace gossipsim
