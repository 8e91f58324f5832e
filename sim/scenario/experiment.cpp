#include "sim/scenario/experiment.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/support/memory.hpp"
#include "core/text/log.hpp"
#include "core/text/tokens.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/scenario/fastest.hpp"
#include "sim/scenario/network.hpp"
#include "sim/scenario/part_keys.hpp"
#include "sim/scenario/placement.hpp"
#include "sim/scenario/problem.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/ties.hpp"
#include "sim/scenario/topology.hpp"
#include "sim/scenario/tuning_keys.hpp"
#include "sim/settings/assignment.hpp"
#include "sim/settings/choices.hpp"
#include "sim/settings/yaml_writer.hpp"

namespace gossipsim {
namespace {

// A hundred million times the problem's own scale, squared: no run that converges goes so far.
constexpr double kDivergenceFactor = 1e16;

std::string objection_of(const AlgorithmType& type, const Model& model) {
  if (type.on_one_machine || model.problem) return type.objection(model);
  return "runs on a network, and the problem " + model.problem_type + " is not spread over agents";
}

void refuse_if_unsuited(const Node& node, const Catalog& catalog, const Model& model) {
  const std::string objection = objection_of(entry_for(catalog.algorithms(), node), model);
  if (objection.empty()) return;
  std::vector<std::string> suited;
  for (const AlgorithmType& other : catalog.algorithms()) {
    if (objection_of(other, model).empty()) suited.push_back(other.declaration.name);
  }
  node.fail(fmt::format("{} {}; these can run here: {}", node.type(), objection,
                        joined_text(suited, ", ")));
}

// Each agent keeps at least its x. Finding `auto` steps for a run that cannot fit could take
// minutes.
void refuse_if_too_large(const Node& node, const Catalog& catalog, const Model& model) {
  if (entry_for(catalog.algorithms(), node).on_one_machine) return;
  const auto entries = static_cast<double>(model.graph->agents() * model.objective->dimension());
  node.blamed_for([entries] { check_memory(sizeof(double) * entries, "one run"); });
}

// Settles the algorithm's `parameters`. Its `tune` is read only if a scenario is given.
void configure(Algorithm& algorithm, const Node* scenario, Remarks& remarks) {
  const AlgorithmType& type = *algorithm.kind;
  Setup setup(*algorithm.model, algorithm.parameters, remarks);
  algorithm.launch = type.configure(setup);
  algorithm.memory = setup.expected_memory();
  algorithm.turns_to_one_neighbor = setup.turns_to_one_neighbor;
  algorithm.linear = setup.linear;
  if (scenario != nullptr)
    algorithm.search = read_search_space(*scenario, algorithm.settings, type, setup);
  algorithm.parameters.erase("label");
  algorithm.parameters.erase("type");
  if (tuning_of(algorithm.settings, type.declaration) != nullptr)
    algorithm.parameters.erase("tune");
}

Algorithm build_algorithm(const Node& node, const Node& scenario, const Catalog& catalog,
                          const std::shared_ptr<const Model>& model, Remarks& remarks) {
  const AlgorithmType& type = entry_for(catalog.algorithms(), node);
  Algorithm algorithm{node["label"].text,
                      node.type(),
                      &type,
                      node,
                      node,
                      type.on_one_machine,
                      with_parts(model, node, type, remarks)};
  configure(algorithm, &scenario, remarks);
  return algorithm;
}

Optimum solve(const Objective& problem, const Optimum* solved, Remarks& remarks) {
  if (solved == nullptr) log_line(LogLevel::kDetail, "solving for the reference optimum");
  Optimum optimum = solved != nullptr ? *solved : problem.solve();
  if (!optimum.warning.empty()) remarks.warnings.push_back(optimum.warning);
  if (!optimum.unique) {
    remarks.notes.emplace_back(
        "the minimizer may not be unique, so judge runs by gap, not by error");
  }
  return optimum;
}

// The size of the optimum or the start, or that of a point whose curvature alone would cost as much
// as x = 0.
double squared_scale(const Experiment& experiment, bool has_network) {
  const Model& model = *experiment.model;
  const std::vector<double> origin(model.objective->dimension());
  const std::vector<double>& x = experiment.optimum ? experiment.optimum->x : origin;
  const double curvature = has_network ? greatest_smoothness(*model.problem) : 1;
  const Start& start = model.parts.start;
  return std::max(
      {1.0, std::inner_product(x.begin(), x.end(), x.begin(), 0.0),
       std::inner_product(start.point.begin(), start.point.end(), start.point.begin(), 0.0),
       start.deviation * start.deviation * static_cast<double>(x.size()),
       model.objective->objective(origin) / curvature});
}

// Whether any algorithm runs on the network, which must then be given.
bool uses_network(const Node& scenario, const Catalog& catalog) {
  for (const Node& node : scenario["algorithms"].items) {
    if (entry_for(catalog.algorithms(), node).on_one_machine) continue;
    if (!scenario.has("topology"))
      node.fail(node.type() + " runs on a network, so the scenario needs a \"topology\"");
    return true;
  }
  return false;
}

std::string activation_of(const Node& scenario) {
  return to_inline_yaml(scenario["clocks"]) + to_inline_yaml(scenario["neighbor_selection"]);
}

std::shared_ptr<Model> build_model(const Node& scenario, const Catalog& catalog,
                                   const Streams& streams, const Experiment* twin,
                                   Remarks& remarks) {
  const auto graph =
      twin != nullptr
          ? twin->model->graph
          : std::make_shared<const Graph>(
                scenario.has("topology")
                    ? build_graph(scenario["topology"], catalog.given_graph(), streams, remarks)
                    : Graph({1}, remarks));
  Network network = build_network(scenario, *graph, remarks);
  Task task = twin != nullptr ? Task(*twin->model)
                              : build_task(scenario["problem"], catalog, *graph, streams, remarks);
  auto model = std::make_shared<Model>(std::move(task), graph, std::move(network));
  const bool is_activated_alike = twin != nullptr && twin->activation == activation_of(scenario);
  settle_fastest(*model, scenario, is_activated_alike ? twin->model->fastest : nullptr, remarks);
  model->parts.start = read_start(scenario["problem"], catalog, *model);
  model->behavior = behavior_of(scenario);
  if (model->behavior != Behavior::kRelease1) keep_ties_exact(model->network, *graph);
  return model;
}

std::string foundation_of(const Node& scenario, const Streams& streams) {
  return fmt::format("{} {} {} {}", streams.seed, streams.replication,
                     to_inline_yaml(scenario["problem"]),
                     scenario.has("topology") ? to_inline_yaml(scenario["topology"]) : "");
}

}  // namespace

std::vector<std::string> Experiment::measure_names() const {
  std::vector<std::string> names;
  for (const Measure& measure : model->measures) names.push_back(measure.name);
  if (!recording.relative_changes.empty()) names.emplace_back(kRelativeChangeMeasure);
  return names;
}

void put_steps(Node& algorithm, const SearchSpace& space, const std::vector<double>& values) {
  const Origin origin{
      std::make_shared<const std::string>("tuning " + quote(algorithm["label"].text))};
  for (std::size_t i = 0; i < values.size(); ++i) {
    Node value = Node::of_number(values[i]);
    value.origin = origin;
    value.path = space.axes[i].key;
    assign(algorithm, value.path, value);
  }
}

Experiment with_steps(Experiment experiment, std::size_t algorithm,
                      const std::vector<double>& values) {
  Algorithm& changed = experiment.algorithms[algorithm];
  changed.parameters = changed.settings;
  if (changed.search) put_steps(changed.parameters, *changed.search, values);
  experiment.remarks = {};
  configure(changed, nullptr, experiment.remarks);
  return experiment;
}

void check_redraws(const Node& scenario) {
  if (!scenario["resample"].boolean() || !scenario.has("topology") ||
      !is_random_topology(scenario["topology"]))
    return;
  for (std::uint64_t draw = 1; draw < scenario["replications"].count(); ++draw) {
    Remarks said_of_the_first;
    build_network(scenario,
                  build_graph(scenario["topology"], nullptr, {scenario["seed"].count(), draw},
                              said_of_the_first),
                  said_of_the_first);
  }
}

Experiment build_experiment(const Node& scenario, const Catalog& catalog, std::uint32_t draw,
                            const Experiment* similar, const Optimum* solved) {
  const Streams streams{scenario["seed"].count(), draw};
  Experiment experiment{streams.seed, scenario["resample"].boolean(),
                        foundation_of(scenario, streams), activation_of(scenario)};
  const Experiment* twin =
      similar != nullptr && similar->foundation == experiment.foundation ? similar : nullptr;
  Remarks& remarks = experiment.remarks;
  const bool has_reference = scenario["problem"]["reference"].boolean();
  for (const char* target : {"error", "gap"}) {
    if (!has_reference && scenario["stop"].has(target))
      scenario["stop"][target].fail("needs the optimum, but problem.reference is false");
  }

  const bool has_network = uses_network(scenario, catalog);
  const std::shared_ptr<Model> model = build_model(scenario, catalog, streams, twin, remarks);
  experiment.model = model;
  if (!has_network && !is_default_network(scenario)) {
    remarks.warnings.emplace_back(
        "every algorithm runs on one machine, so clocks, compute and network have no effect");
  }

  // Mistakes are reported before the solve, which may take long.
  for (const Node& node : scenario["algorithms"].items) {
    refuse_if_unsuited(node, catalog, *model);
    refuse_if_too_large(node, catalog, *model);
  }
  experiment.stop = read_stop_rule(scenario["stop"], *model);
  experiment.recording = read_recording(scenario["record"], *model);
  if (has_reference) {
    experiment.optimum =
        twin != nullptr ? *twin->optimum : solve(*model->objective, solved, remarks);
    model->minimizer = experiment.optimum->x;
  }
  for (const Node& node : scenario["algorithms"].items)
    experiment.algorithms.push_back(build_algorithm(node, scenario, catalog, model, remarks));
  experiment.divergence_threshold = kDivergenceFactor * squared_scale(experiment, has_network);
  return experiment;
}

}  // namespace gossipsim
