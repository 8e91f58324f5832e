#include "sim/extension/user_study.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/parallel/threads.hpp"
#include "sim/scenario/topology.hpp"
#include "sim/study/in_memory.hpp"
#include "sim/study/warnings.hpp"

namespace gossipsim {
namespace {

api::RunRecord record_of(const RunResult& run, const PointFacts& point) {
  const Counters& counted = run.counters;
  api::RunRecord record{run.id.point,
                        point.algorithms[run.id.algorithm].label,
                        run.id.replication,
                        std::string(point.status_of(run.ending)),
                        std::string(name_of(run.ending)),
                        counted.events(),
                        counted.wakeups,
                        counted.delivered,
                        counted.lost,
                        counted.in_flight,
                        point.has_rate() ? run.rate : std::nullopt};
  for (const Column& column : point.columns()) {
    std::vector<double>& values = record.curve[column.name];
    for (const Sample& sample : run.curve) values.push_back(column.of(sample));
  }
  for (const Sample& sample : run.curve) record.curve["seconds"].push_back(sample.seconds);
  if (!std::isnan(counted.busy)) record.busy = counted.busy;
  record.agents = run.agent_ids;
  const auto by_agent = [&point](const std::vector<double>& all) {
    std::vector<std::vector<double>> states;
    for (std::size_t at = 0; at < all.size(); at += point.dimension)
      states.emplace_back(&all[at], &all[at] + point.dimension);
    return states;
  };
  record.states = by_agent(run.states);
  for (const Sample& sample : run.curve) {
    if (point.keeps_trajectories()) record.trajectory.push_back(by_agent(sample.states));
  }
  return record;
}

api::CaseRecord record_of(const Summary& summary, std::size_t index, std::size_t algorithm) {
  const PointFacts& point = summary.plan.points[index];
  const Statistics& statistics = summary.statistics[index][algorithm];
  api::CaseRecord record{.point = index,
                         .algorithm = point.algorithms[algorithm].label,
                         .runs = statistics.runs(),
                         .reached = statistics.reached,
                         .censored = statistics.censored,
                         .diverged = statistics.diverged()};
  for (std::size_t i = 0; i < point.values.size(); ++i)
    record.swept[summary.plan.swept[i]] = point.values[i].text;
  for (const Node& parameter : point.algorithms[algorithm].parameters.items) {
    if (parameter.is_number()) record.parameters[parameter.key] = parameter.number();
  }
  for (const auto& [name, estimate] : statistics.outcomes)
    record.outcomes[name] = {estimate.median, estimate.low, estimate.high};
  return record;
}

Sweep read_request(const api::StudyRequest& request, const Catalog& catalog, Remarks& remarks) {
  if (!is_utf8(request.scenario)) throw InputError("scenario: the text is not UTF-8");
  Node written = parse_scenario({"scenario", request.scenario}, request.set, remarks);
  const bool sweeps_topology = written.has("sweep") && written["sweep"].has("topology");
  if (request.graph && !written.has("topology") && !sweeps_topology)
    written.set("topology", Node::of_text(kGivenTopology));
  Sweep sweep(std::move(written), catalog, {std::filesystem::path()});
  if (!request.graph) return sweep;
  for (std::size_t point = 0; point < sweep.points(); ++point) {
    const Node scenario = sweep.scenario(point);
    if (scenario.has("topology") && scenario["topology"].type() == kGivenTopology) return sweep;
  }
  throw InputError("scenario: a graph was handed in, but no topology has the type \"given\"");
}

}  // namespace

api::Results run_requested_study(const api::StudyRequest& request) {
  Additions additions = adapt(request.extensions);
  if (request.graph) additions.graph = adapt(*request.graph);
  const Catalog catalog(std::move(additions));
  Remarks remarks;
  Study study(read_request(request, catalog, remarks), Depth::kRun);
  const FinishedStudy finished =
      run_in_memory(study, on_threads(request.jobs), request.on_progress);

  const Plan& plan = study.plan();
  api::Results results{.complete = finished.summary.complete,
                       .notes = std::move(remarks.notes),
                       .warnings = std::move(remarks.warnings)};
  std::ranges::copy(plan.remarks.notes, std::back_inserter(results.notes));
  std::ranges::copy(plan.remarks.warnings, std::back_inserter(results.warnings));
  std::ranges::copy(warnings_of(finished.summary), std::back_inserter(results.warnings));
  for (const RunResult& run : finished.runs)
    results.runs.push_back(record_of(run, plan.points[run.id.point]));
  for (std::size_t index = 0; index < plan.points.size(); ++index) {
    const PointFacts& point = plan.points[index];
    results.optima.push_back(point.optimum ? point.optimum->x : std::vector<double>());
    for (std::size_t algorithm = 0; algorithm < point.algorithms.size(); ++algorithm)
      results.statistics.push_back(record_of(finished.summary, index, algorithm));
  }
  return results;
}

}  // namespace gossipsim
