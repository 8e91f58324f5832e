#include "sim/study/in_memory.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/study/tuner.hpp"

namespace gossipsim {
namespace {

struct Cancelled {};

}  // namespace

std::optional<RunId> KeptRuns::next() {
  const std::lock_guard lock(mutex_);
  if (position_ == order_.runs()) return std::nullopt;
  return order_.scheduled(position_++);
}

void KeptRuns::finish(RunResult run) {
  const std::lock_guard lock(mutex_);
  const std::uint64_t index = order_.index(run.id);
  runs_.emplace(index, std::move(run));
}

std::vector<RunResult> KeptRuns::release() {
  std::vector<RunResult> all;
  all.reserve(runs_.size());
  for (auto& [index, run] : runs_) all.push_back(std::move(run));
  return all;
}

Node first_scenario_tuned(const Sweep& sweep, std::uint32_t replication, const Workers& workers,
                          Remarks& remarks) {
  Node scenario = sweep.scenario(0);
  const auto asks = [](const Node& node) { return node.has("tune"); };
  if (!asks(scenario) && std::ranges::none_of(scenario["algorithms"].items, asks)) return scenario;
  Node alone = scenario;
  alone.erase("plots");
  Study study(Sweep(std::move(alone), sweep.catalog(), {}), Depth::kCheck);
  SearchList searches(study.plan());
  study.tune(searches, workers);
  study.adopt(searches.all());
  const std::uint32_t draw = scenario["resample"].boolean() ? replication : 0;
  const Experiment first = build_experiment(scenario, sweep.catalog());
  const Experiment shown = draw == 0 ? first : build_experiment(scenario, sweep.catalog(), draw);
  scenario.erase("tune");
  std::vector<Node>& algorithms = scenario.find("algorithms")->items;
  for (std::size_t i = 0; i < algorithms.size(); ++i) {
    const AlgorithmFacts& facts = study.plan().points[0].algorithms[i];
    if (!facts.parameters.has("tune")) algorithms[i].erase("tune");
    if (!facts.tuning) continue;
    put_steps(algorithms[i], facts.tuning->space,
              values_for_draw(first, shown, i, facts.tuning->chosen()->values));
    remarks.notes.push_back(
        fmt::format("{} is tuned to {}", quote(facts.label), chosen_text(*facts.tuning)));
  }
  return scenario;
}

void work_through(Study& study, const StudyWork& work, Workers workers,
                  const std::function<void(double)>& on_share) {
  // A search takes about as long as this many runs.
  constexpr double kRunsPerSearch = 50;
  const double total = static_cast<double>(work.run_count) +
                       kRunsPerSearch * static_cast<double>(work.searches.unfinished());
  double runs_per_job = kRunsPerSearch;
  std::mutex mutex;
  double done = 0;
  workers.on_progress = [&](double jobs) {
    const std::lock_guard lock(mutex);
    done += jobs * runs_per_job;
    on_share(done < total ? done / total : 1);
  };
  if (study.plan().is_tuned()) {
    study.tune(work.searches, workers);
    study.adopt(work.searches.all());
    if (work.on_tuned) work.on_tuned();
  }
  runs_per_job = 1;
  study.work_off(work.runs, workers);
}

FinishedStudy run_in_memory(Study& study, const Workers& workers,
                            const std::function<bool(double)>& goes_on) {
  SearchList searches(study.plan());
  KeptRuns kept(study.plan().order());
  bool is_cancelled = false;
  try {
    work_through(study, {searches, kept, study.plan().order().runs()}, workers, [&](double share) {
      is_cancelled = is_cancelled || (goes_on && !goes_on(share));
      if (is_cancelled) throw Cancelled();
    });
  } catch (const Cancelled&) {
    // The runs that did finish are the result.
  }
  Summary summary = summarize(study.plan(), kept);
  return {std::move(summary), kept.release()};
}

}  // namespace gossipsim
