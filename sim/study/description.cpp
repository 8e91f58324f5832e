#include "sim/study/description.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/graph/diameter.hpp"
#include "sim/engine/neighbor_picker.hpp"
#include "sim/scenario/fastest.hpp"
#include "sim/scenario/tuning_keys.hpp"
#include "sim/study/conditions.hpp"
#include "sim/study/drawing.hpp"
#include "sim/study/trials.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostEdgesExamined = 50'000;

double gossip_connectivity(const Model& model) {
  const Graph& graph = *model.graph;
  const std::vector<double> rates = activation_rates(graph, model.network);
  const auto [least, greatest] = std::minmax_element(rates.begin(), rates.end());
  if (!rates.empty() && *least == *greatest) return 2 * *least * model.spectrum().connectivity;
  return weighted_connectivity(graph, rates);
}

bool has_underpriced_prox(const Model& model) {
  const bool is_priced_by_rows = model.network.compute && model.network.compute->per_row;
  return (model.data || model.has_black_box_costs) && !model.has_own_prox && !is_priced_by_rows;
}

TimelineFacts describe_timeline(const Model& model) {
  const Timeline& timeline = model.network.timeline;
  TimelineFacts facts{.changes_costs = timeline.changes_costs()};
  for (const Timeline::Turn& turn : timeline.turns) {
    if (facts.turns.empty() || facts.turns.back() < turn.time) facts.turns.push_back(turn.time);
  }
  if (!timeline.adversary) return facts;
  for (const AgentIndex agent : timeline.adversary->agents)
    facts.attackers.push_back(model.graph->id(agent));
  return facts;
}

}  // namespace

GraphFacts describe_graph(const Model& model, bool in_sweep) {
  const Graph& graph = *model.graph;
  GraphFacts facts{.agents = graph.agents(),
                   .min_degree = graph.out_degree(0),
                   .directed = graph.is_directed(),
                   .changing = graph.schedule() != nullptr};
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const std::uint32_t degree = graph.out_degree(agent);
    facts.edges += degree;
    facts.min_degree = std::min(facts.min_degree, degree);
    facts.max_degree = std::max(facts.max_degree, degree);
  }
  if (!graph.is_directed()) facts.edges /= 2;
  if (model.fastest) facts.gossip_connectivity = model.fastest->connectivity;
  if (!in_sweep && graph.edges() > kMostEdgesExamined) return facts;
  facts.diameter = diameter(graph, in_sweep ? 2e8 : 2e6);
  facts.connectivity = model.spectrum().connectivity;
  facts.connectivity_is_exact = model.spectrum().exact;
  if (model.network.clocks.has_rates() && !model.fastest && !graph.has_one_way_links() &&
      !graph.changes_by_round())
    facts.gossip_connectivity = gossip_connectivity(model);
  return facts;
}

PointFacts describe_experiment(const Node& scenario, const Experiment& experiment,
                               const GraphFacts& graph) {
  const Model& model = *experiment.model;
  PointFacts point{.replications = static_cast<std::uint32_t>(scenario["replications"].count()),
                   .stop = scenario["stop"],
                   .record = scenario["record"],
                   .graph = graph,
                   .problem = model.problem_type,
                   .dimension = model.objective->dimension(),
                   .optimum = experiment.optimum};
  if (experiment.stop.budget.dispatches != kUnlimited)
    point.event_cap = experiment.stop.budget.dispatches;
  if (const auto& data = model.data)
    point.data = {data->rows(), data->features(), data->nonzeros()};
  point.measures = experiment.recording.added_columns();
  point.squared_scale = experiment.squared_scale;
  point.rules = model.rules;
  point.targets = experiment.stop.goal.targets;
  if (scenario.has("topology")) point.topology = scenario["topology"].type();
  point.conditions = conditions_of(scenario, model.network);
  point.timeline = describe_timeline(model);
  for (const Algorithm& algorithm : experiment.algorithms) {
    point.algorithms.push_back(
        {.label = algorithm.label,
         .type = algorithm.type,
         .networked = !algorithm.on_one_machine,
         .parameters = algorithm.parameters,
         .steps = origins_of_steps(algorithm.settings, *algorithm.kind, algorithm.search),
         .tuning = plan_tuning(experiment, algorithm),
         .turns_to_one_neighbor = algorithm.turns_to_one_neighbor,
         .rounds_wait_for_ticks =
             algorithm.kind->in_rounds && model.network.clocks.kind != Clocks::Kind::kReady,
         .prox_is_one_step = algorithm.kind->solves_prox && has_underpriced_prox(model)});
  }
  if (model.fastest) point.activation = {model.fastest->bound, certified_gap(*model.fastest)};
  return point;
}

void detail_activation(ActivationFacts& facts, const Model& model, bool with_drawing) {
  const Graph& graph = *model.graph;
  const Network& network = model.network;
  if (with_drawing) facts.drawing = describe_drawing(graph);
  const std::vector<double> shares = shares_by_arc(graph, network);
  const std::vector<double> rates = activation_rates(graph, network);
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    if (facts.drawing) facts.drawing->agent_rates.push_back(network.clocks.rate(agent));
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      facts.rows.push_back(
          {graph.id(agent), graph.id(graph.target(arc)), network.clocks.rate(agent), shares[arc]});
      if (facts.drawing && agent < graph.target(arc))
        facts.drawing->link_rates.push_back(rates[arc] + rates[graph.reverse(arc)]);
    }
  }
}

}  // namespace gossipsim
