#include "sim/scenario/experiment.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "sim/protocols/auto_steps.hpp"
#include "sim/protocols/registry.hpp"
#include "sim/scenario/network.hpp"
#include "sim/scenario/problem.hpp"
#include "sim/scenario/topology.hpp"
#include "sim/settings/catalog.hpp"

namespace gossipsim {
namespace {

// A hundred million times the problem's own scale, squared: no run that converges goes so far.
constexpr double kDivergenceFactor = 1e16;

void refuse_if_unsuited(const AlgorithmType& type, const Node& node, const Model& model) {
  const std::string objection = type.objection(model);
  if (objection.empty()) return;
  std::vector<std::string> suited;
  for (const AlgorithmType& other : algorithm_types()) {
    if (other.objection(model).empty()) suited.push_back(other.declaration.name);
  }
  node.fail(fmt::format("{} {}; these can run here: {}", node.type(), objection,
                        fmt::join(suited, ", ")));
}

Algorithm build_algorithm(const Node& node, const Model& model, Remarks& remarks) {
  const AlgorithmType& type = entry_for(algorithm_types(), node);
  refuse_if_unsuited(type, node, model);
  Algorithm algorithm{node["label"].text, node.type(), node};
  Setup setup(model, algorithm.parameters, remarks);
  algorithm.launch = type.configure(setup);
  algorithm.parameters.erase("label");
  algorithm.parameters.erase("type");
  return algorithm;
}

Optimum solve(const Problem& problem, Remarks& remarks) {
  Optimum optimum = problem.solve();
  if (!optimum.warning.empty()) remarks.warnings.push_back(optimum.warning);
  if (!optimum.unique) {
    remarks.notes.emplace_back(
        "the minimizer may not be unique, so judge runs by gap, not by error");
  }
  return optimum;
}

// The optimum's size, or that of a point whose curvature alone would cost as much as x = 0.
double squared_scale(const Problem& problem, const std::optional<Optimum>& optimum) {
  const std::vector<double> origin(problem.dimension());
  const std::vector<double>& x = optimum ? optimum->x : origin;
  return std::max({1.0, std::inner_product(x.begin(), x.end(), x.begin(), 0.0),
                   problem.objective(origin) / greatest_smoothness(problem)});
}

}  // namespace

Experiment build_experiment(const Node& scenario) {
  Experiment experiment{.seed = scenario["seed"].count()};
  Remarks& remarks = experiment.remarks;
  const Streams streams{experiment.seed};
  const bool has_reference = scenario["problem"]["reference"].boolean();
  if (!has_reference && scenario["stop"].has("error")) {
    scenario["stop"]["error"].fail("needs the optimum, but problem.reference is false");
  }

  const auto model = std::make_shared<Model>();
  model->graph = std::make_shared<const Graph>(build_graph(scenario["topology"], streams, remarks));
  model->network = build_network(scenario, *model->graph, remarks);
  const BuiltProblem built = build_problem(scenario["problem"], *model->graph, streams, remarks);
  model->problem = built.problem;
  model->problem_type = scenario["problem"].type();
  experiment.model = model;
  experiment.data = built.data;

  for (const Node& node : scenario["algorithms"].items) {
    experiment.algorithms.push_back(build_algorithm(node, *model, remarks));
  }
  experiment.stop = read_stop_rule(scenario["stop"], *model->graph);
  experiment.recording = read_recording(scenario["record"]);
  if (has_reference) experiment.optimum = solve(*model->problem, remarks);
  experiment.divergence_threshold =
      kDivergenceFactor * squared_scale(*model->problem, experiment.optimum);
  return experiment;
}

}  // namespace gossipsim
