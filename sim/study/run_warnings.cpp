#include "sim/study/run_warnings.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {

namespace {

// What a user's method left undone, though a key asked for it.
void warn_of_omissions(const Algorithm& algorithm, const Process& process, const Counters& counters,
                       std::vector<std::string>& warnings) {
  if (algorithm.kind->is_built_in) return;
  const std::string label = quote(algorithm.label);
  if (counters.updates == 0) {
    if (counters.delivered > 0)
      warnings.push_back(label +
                         " never called count_update, so its error was checked only at the end");
    return;
  }
  const auto expect = [&](Feature feature, const char* key, Service service, const char* call) {
    if (algorithm.features.covers(feature) && !process.has_used(service))
      warnings.push_back(fmt::format("{} never used {}, so it ignored {}", label, call, key));
  };
  expect(Feature::kBatches, "batch", Service::kGradient, "gradient or descend");
  expect(Feature::kLocalSteps, "local_steps", Service::kDescent, "descend");
  expect(Feature::kMomentum, "momentum", Service::kDescent, "descend");
  expect(Feature::kWeights, "weights", Service::kMixingWeight, "mixing_weight");
  expect(Feature::kRobustRule, "the robust rule", Service::kAggregate, "aggregate");
  expect(Feature::kStart, "where x should start", Service::kStart, "start");
  expect(Feature::kBounds, "problem.bounds", Service::kProx, "prox, prox_penalty or descend");
  expect(Feature::kChangesByRound, "which links each round has", Service::kLinksOfRound,
         "mixing_weight, can_hear or can_send in on_round");
}

std::string warning_of_backlog(Backlog backlog, const std::string& label) {
  return "messages of " + quote(label) +
         (backlog == Backlog::kAtLink ? " piled up faster than a link could send them; widen it, "
                                        "or have agents wake less often"
                                      : " came faster than an agent could handle them, so it had "
                                        "no time to wake; have its neighbours wake less often");
}

// The second half of a long run gained next to nothing, and it needed to.
bool has_stalled(const Experiment& experiment, const RunResult& run) {
  constexpr std::uint64_t kLeastUpdatesEach = 100;
  if (!experiment.optimum || is_target(run.ending) ||
      experiment.model->network.timeline.has_several_epochs() ||
      run.counters.updates < kLeastUpdatesEach * experiment.model->graph->agents())
    return false;
  const auto distance = [&](const Sample& sample) {
    return experiment.optimum->unique ? sample.error : std::abs(sample.gap);
  };
  const Sample& last = run.curve.back();
  double halfway = distance(run.curve.front());
  const double needed = (experiment.stop.has_target() ? 1e-3 : 0.5) * halfway;
  for (const Sample& sample : run.curve) {
    if (sample.time <= last.time / 2) halfway = distance(sample);
  }
  return needed > 0 && distance(last) > std::max(needed, 0.9 * halfway);
}

void warn_of_automatic_steps(const Experiment& experiment, const RunResult& run,
                             std::vector<std::string>& warnings) {
  const Algorithm& algorithm = experiment.algorithms[run.id.algorithm];
  if (algorithm.automatic_keys.empty() || algorithm.search ||
      !experiment.model->rules.pilots_every_method || experiment.model->network.timeline.adversary)
    return;
  std::vector<std::string> steps;
  for (const std::string& key : algorithm.automatic_keys)
    steps.push_back(fmt::format("{} {:.3g}", key, algorithm.parameters[key].number()));
  const std::string cause = fmt::format(
      "with auto steps ({}); set \"tune: true\", or give other "
      "values. If none helps, the method is not exact here",
      joined_text(steps, ", "));
  if (run.ending == Ending::kDivergence) {
    warnings.push_back(fmt::format("{} diverged {}", quote(algorithm.label), cause));
  } else if (!algorithm.on_one_machine && has_stalled(experiment, run)) {
    warnings.push_back(
        fmt::format("{} stalled far from the optimum {}", quote(algorithm.label), cause));
  }
}

}  // namespace

bool has_outlasted_links(const Graph& graph, double time) {
  const Schedule* schedule = graph.schedule();
  return schedule != nullptr && !schedule->cycle().repeats && time > schedule->cycle().length;
}

std::vector<std::string> warnings_of_run(const Experiment& experiment, const Process& process,
                                         const RunResult& run, const RunFindings& findings) {
  const Algorithm& algorithm = experiment.algorithms[run.id.algorithm];
  std::vector<std::string> warnings;
  const TargetRule& goal = experiment.stop.goal;
  const auto is_too_low = [&goal](const Sample& sample) { return sample.gap < goal.least_gap; };
  const bool has_diverged = run.ending == Ending::kDivergence;
  if (goal.is_reference_wrong || (!has_diverged && (findings.is_reference_wrong ||
                                                    std::ranges::any_of(run.curve, is_too_low))))
    warnings.emplace_back(kWrongReference);
  if (findings.time_of_doubt) {
    warnings.push_back(fmt::format(
        "at time {:.6g} the optimum may not be unique, or its solve fell short, so the error then "
        "may mean nothing",
        *findings.time_of_doubt));
  }
  if (findings.began_within_target) warnings.emplace_back(kMetAtStart);
  for (std::size_t i = 0; i < experiment.recording.measures.size() && !has_diverged; ++i) {
    if (!std::isnan(run.curve.back().measures[i])) continue;
    warnings.push_back(fmt::format(
        "the measure {} is not a number at the end of some runs, which rank worst by it",
        experiment.recording.measures[i].column.name));
  }
  if (const Backlog backlog = process.backlog(); backlog != Backlog::kNone)
    warnings.push_back(warning_of_backlog(backlog, algorithm.label));
  // With a `stop.time`, that is known before the run.
  if (!algorithm.on_one_machine && experiment.stop.budget.time == kInfinity &&
      has_outlasted_links(*experiment.model->graph, run.curve.back().time)) {
    warnings.push_back("the trace ends before the run of " + quote(algorithm.label) +
                       R"( does, and leaves no link; set "repeat: true", or a stop.time)");
  }
  warn_of_omissions(algorithm, process, run.counters, warnings);
  if (warnings.empty()) warn_of_automatic_steps(experiment, run, warnings);
  return warnings;
}

}  // namespace gossipsim
