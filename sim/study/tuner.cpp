#include "sim/study/tuner.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/log.hpp"
#include "core/text/tokens.hpp"
#include "sim/study/step_search.hpp"
#include "sim/study/trials.hpp"

namespace gossipsim {
namespace {

constexpr double kUsualTrialsPerKey = 18;
constexpr const char* kNoTrialDid = ", though no trial run did";

std::string values_text(const SearchSpace& space, const std::vector<double>& values) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < values.size(); ++i)
    parts.push_back(fmt::format("{} {:.3g}", space.axes[i].key, values[i]));
  return joined_text(parts, ", ");
}

double center_of(const Experiment& experiment, std::uint32_t algorithm, const SearchSpace& space,
                 const std::vector<double>& earlier) {
  const SearchSpace::Axis& axis = space.axes[earlier.size()];
  return untuned_value(experiment, algorithm, earlier)
      .value_or(std::sqrt(axis.low) * std::sqrt(axis.high));
}

void log_trial(const Search& search, const AlgorithmFacts& facts, const SearchSpace& space) {
  if (!logs_details()) return;
  const Trial& trial = search.trials.back();
  log_line(
      LogLevel::kDetail,
      fmt::format("point {}: {}, trial {} at {}: {}, {} {:.6g}, final value {:.3g}", search.point,
                  facts.label, search.trials.size() - 1, values_text(space, trial.values),
                  Trial::kStatusNames.at(static_cast<std::size_t>(trial.status)), space.by,
                  trial.cost, trial.error));
}

}  // namespace

void finish_search(Search search, const AlgorithmFacts& facts, Experiments& experiments,
                   SearchSource& source, const std::function<void(double)>& report) {
  if (!facts.tuning) return;
  const SearchSpace& space = facts.tuning->space;
  const auto first = experiments.for_run({search.point}).experiment;
  std::vector<std::shared_ptr<const Experiment>> draws;
  for (std::uint32_t run = 0; run < space.replications; ++run)
    draws.push_back(
        experiments.for_run({search.point, 0, kFirstTrialReplication + run}).experiment);

  std::size_t made = 0;
  const auto poll = [&] {
    const double usual = kUsualTrialsPerKey * static_cast<double>(space.axes.size());
    report(std::min(static_cast<double>(made) / usual, 0.95));
  };
  const Trials trials(*facts.tuning, search.algorithm, first, std::move(draws), poll);
  const auto try_out = [&](const std::vector<double>& values, const Trial* best) {
    // Saved trials serve for as long as the search asks for the same ones again.
    if (made >= search.trials.size() || search.trials[made].values != values) {
      search.trials.resize(made);
      search.trials.push_back(trials.make(values, best));
      log_trial(search, facts, space);
      source.save(search);
    }
    ++made;
    poll();
    Trial ranked = search.trials[made - 1];
    if (facts.tuning->measure_of(ranked).better == Better::kHigher && ranked.error < kInfinity)
      ranked.error = -ranked.error;  // The search takes the lowest.
    return ranked;
  };
  search.choice =
      search_steps(space.axes, {[&](const std::vector<double>& earlier) {
                                  return center_of(*first, search.algorithm, space, earlier);
                                },
                                try_out});
  search.trials.resize(made);
  source.save(search);
  report(1);
}

std::vector<std::string> warnings_of_choice(const AlgorithmFacts& facts, const std::string& targets,
                                            const std::vector<std::string>& of_steps) {
  const Trial* chosen = facts.tuning ? facts.tuning->chosen() : nullptr;
  if (chosen == nullptr) return {};
  const std::string subject = tuning_subject(facts.label);
  if (chosen->status == Trial::Status::kDiverged)
    return {subject + ": every trial diverged; name another range with its own tune"};
  if (chosen->cost == kInfinity && chosen->error == kInfinity)
    return {fmt::format("{}: no trial ended with a finite {}", subject,
                        facts.tuning->measure_of(*chosen).name)};
  std::vector<std::string> warnings;
  if (!targets.empty() && facts.tuning->is_by_cost() && chosen->status != Trial::Status::kReached) {
    warnings.push_back(fmt::format("{}: no trial reached {}, so the final {} decided", subject,
                                   targets, facts.tuning->measure_of(*chosen).name));
  }
  for (std::size_t i = 0; i < chosen->values.size(); ++i) {
    const SearchSpace::Axis& axis = facts.tuning->space.axes[i];
    if (!axis.could_widen_at(chosen->values[i])) continue;
    warnings.push_back(fmt::format(
        "{}: {} {:.3g} is at the edge of its range, from {:.3g} to {:.3g}; a better one may lie "
        "beyond",
        subject, axis.key, chosen->values[i], axis.low, axis.high));
  }
  for (const std::string& warning : of_steps)
    warnings.push_back(warning + (warning.ends_with("may diverge") ? kNoTrialDid : ""));
  return warnings;
}

std::string tuning_subject(const std::string& label) { return "tuning " + quote(label); }

bool is_beyond_theorem(const std::string& warning) { return warning.ends_with(kNoTrialDid); }

std::string chosen_text(const Tuning& tuning) {
  return tuning.chosen() != nullptr ? values_text(tuning.space, tuning.chosen()->values) : "";
}

}  // namespace gossipsim
