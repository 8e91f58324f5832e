#include "sim/study/planning.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/checkpoint.hpp"
#include "core/support/memory.hpp"
#include "core/text/log.hpp"
#include "core/text/tokens.hpp"
#include "sim/results/identity.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/study/description.hpp"
#include "sim/study/drawing.hpp"
#include "sim/study/endings.hpp"
#include "sim/study/holdings.hpp"
#include "sim/study/plots.hpp"
#include "sim/study/sample_grid.hpp"
#include "sim/study/tuner.hpp"
#include "sim/theory/expected_error.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostHoldersDrawn = 10'000;

void add_new(std::vector<std::string>& known, const std::vector<std::string>& more) {
  constexpr std::size_t kMost = 40;
  for (const std::string& text : more) {
    if (known.size() > kMost || std::ranges::count(known, text) > 0) continue;
    known.push_back(known.size() < kMost ? text : "later points have more of these");
  }
}

// Returns what the user must be told. Only for a run is anything worked out.
std::vector<std::string> add_expectation(AlgorithmFacts& facts, const Experiment& experiment,
                                         const Algorithm& algorithm, Depth depth) {
  try {
    const ExactTheory theory(experiment, algorithm);
    if (depth == Depth::kCheck) return {};
    const std::vector<double> times = SampleGrid(experiment).positions();
    const Expectation expectation = theory.at(times);
    for (std::size_t i = 0; i < times.size(); ++i)
      facts.expected.push_back({times[i], expectation.errors[i]});
    facts.expected_rate = expectation.rate;
    if (expectation.rate) return {};
    return {fmt::format("no expected_rate for {}: its search did not settle within its limits",
                        quote(algorithm.label))};
  } catch (const BeyondTheory& unmet) {
    return {fmt::format("no exact expectation for {}, which needs {}", quote(algorithm.label),
                        unmet.what())};
  }
}

void add_expectations(PointFacts& point, const Experiment& experiment, const Node& key, Depth depth,
                      Remarks& remarks) {
  for (std::size_t index = 0; index < experiment.algorithms.size(); ++index) {
    const Algorithm& algorithm = experiment.algorithms[index];
    for (const std::string& warning :
         add_expectation(point.algorithms[index], experiment, algorithm,
                         algorithm.search ? Depth::kCheck : depth))
      add_new(remarks.warnings, {key.located(warning)});
  }
}

// Points that differ only in what `fastest` does not heed would give the same picture.
bool wants_drawing(const Plan& plan, const PointFacts& point) {
  constexpr std::size_t kMostDrawings = 12;
  std::size_t drawn = 0;
  for (const PointFacts& other : plan.points) {
    if (!other.activation || !other.activation->drawing) continue;
    if (other.graph.statistics() == point.graph.statistics() &&
        other.graph.gossip_connectivity == point.graph.gossip_connectivity)
      return false;
    ++drawn;
  }
  return drawn < kMostDrawings;
}

void log_point(const PointFacts& point, std::size_t index) {
  if (!logs_details()) return;
  log_line(LogLevel::kDetail,
           fmt::format("point {}: {} agents, {} edges, {} in dimension {}", index,
                       point.graph.agents, point.graph.edges, point.problem, point.dimension));
  for (const AlgorithmFacts& algorithm : point.algorithms) {
    log_line(LogLevel::kDetail, fmt::format("point {}: {} has {}", index, algorithm.label,
                                            to_inline_yaml(algorithm.parameters)));
  }
}

// A measure is always recorded, though perhaps under the names of its parts.
bool uses(const Plan& plan, const Catalog& catalog, const std::string& name) {
  return std::ranges::count(catalog.own_type_names(), name) == 0 ||
         find_column(plan.measures, name) != nullptr ||
         std::ranges::any_of(plan.points, [&name](const PointFacts& point) {
           return point.problem == name || point.penalty == name ||
                  std::ranges::count(point.algorithms, name, &AlgorithmFacts::type) > 0;
         });
}

void plan_point(PlannedStudy& study, const Sweep& sweep, const Node& scenario,
                Experiments& experiments, Depth depth, std::string& last_subject) {
  Plan& plan = study.plan;
  const auto index = static_cast<std::uint32_t>(plan.points.size());
  const auto experiment = sweep.at_point(index, [&] {
    check_redraws(scenario);
    return experiments.inspect(index, scenario);
  });
  add_new(plan.remarks.notes, experiment->remarks.notes);
  add_new(plan.remarks.warnings, experiment->remarks.warnings);
  const std::string subject = experiment->foundation + experiment->activation;
  const GraphFacts graph = std::exchange(last_subject, subject) == subject
                               ? plan.points.back().graph
                               : describe_graph(*experiment->model, !plan.swept.empty());
  PointFacts& point = plan.points.emplace_back(describe_experiment(scenario, *experiment, graph));
  point.values = sweep.labels(index);
  if (const Node* penalty = penalty_of(scenario["problem"], sweep.catalog()))
    point.penalty = penalty->type();
  for (std::uint32_t algorithm = 0; algorithm < point.algorithms.size(); ++algorithm) {
    if (auto& tuning = point.algorithms[algorithm].tuning) tuning->search = {index, algorithm};
  }
  if (const Node& key = scenario["record"]["expected"]; key.boolean())
    add_expectations(point, *experiment, key, depth, plan.remarks);
  for (const Algorithm& algorithm : experiment->algorithms)
    study.largest_run_bytes = std::max(study.largest_run_bytes, algorithm.memory);
  for (const Column& measure : point.measures) {
    if (find_column(plan.measures, measure.name) == nullptr) plan.measures.push_back(measure);
  }
  if (index == 0 && depth == Depth::kRun && scenario.has("topology"))
    plan.drawing = describe_drawing(*experiment->model->graph);
  const Model& model = *experiment->model;
  if (index == 0 && model.shares &&
      (depth == Depth::kCheck || model.graph->agents() <= kMostHoldersDrawn))
    plan.holdings = describe_holdings(model);
  if (point.activation && depth == Depth::kRun)
    detail_activation(*point.activation, *experiment->model, wants_drawing(plan, point));
  log_point(point, index);
}

}  // namespace

PlannedStudy plan_study(const Sweep& sweep, Experiments& experiments, Depth depth) {
  const Node first = sweep.scenario(0);
  PlannedStudy study{{.version = GOSSIPSIM_VERSION,
                      .name = first["name"].text,
                      .seed = first["seed"].count(),
                      .resample = first["resample"].boolean(),
                      .swept = sweep.keys(),
                      .scenario = to_yaml(sweep.saved())}};
  Plan& plan = study.plan;
  plan.remarks.notes = sweep.notes();
  SettingsDigest digest(sweep.input_files());
  std::string last_subject;  // What the last point's facts of the graph depend on.
  for (std::size_t index = 0; index < sweep.points(); ++index) {
    checkpoint();
    const Node scenario = sweep.scenario(index);
    plan_point(study, sweep, scenario, experiments, depth, last_subject);
    digest.add(scenario);
  }
  plan.settings_digest = digest.value();
  for (const std::filesystem::path file : sweep.input_files())
    plan.inputs.push_back({file.filename().string(), sweep.digest_of(file)});
  for (const auto& [name, code] : sweep.catalog().code_digests()) {
    if (uses(plan, sweep.catalog(), name)) plan.inputs.push_back({name + " (code)", code});
  }
  plan.plots = choose_plots(first.find("plots"), plan);
  first["replications"].blamed_for([&] {
    check_memory(8 * static_cast<double>(plan.order().runs()), "keeping track of these runs");
  });
  return study;
}

void plan_choice(Plan& plan, const Search& search, Experiments& experiments, Depth depth) {
  PointFacts& point = plan.points[search.point];
  AlgorithmFacts& facts = point.algorithms[search.algorithm];
  if (!facts.tuning || !search.choice) return;
  const auto untuned = experiments.for_run({search.point}).experiment;
  Experiment tuned = with_steps(*untuned, search.algorithm, search.trials[*search.choice].values);
  const Algorithm& algorithm = tuned.algorithms[search.algorithm];
  facts.parameters = algorithm.parameters;
  facts.tuning->search = search;
  std::vector<std::string>& news = tuned.remarks.warnings;
  if (point.record["expected"].boolean())
    add_new(news, add_expectation(facts, tuned, algorithm, depth));
  std::erase_if(news, [&](const std::string& warning) {
    const auto says_it = [&](const std::string& earlier) { return earlier.ends_with(warning); };
    return std::ranges::any_of(untuned->remarks.warnings, says_it) ||
           std::ranges::any_of(plan.remarks.warnings, says_it);
  });
  facts.tuning->warnings = warnings_of_choice(facts, target_keys(point), news);
}

}  // namespace gossipsim
