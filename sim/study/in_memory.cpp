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

class KeptRuns final : public RunSource, public RunStore {
 public:
  explicit KeptRuns(RunOrder order) : order_(std::move(order)) {}

  std::optional<RunId> next() override {
    const std::lock_guard lock(mutex_);
    if (position_ == order_.runs()) return std::nullopt;
    return order_.scheduled(position_++);
  }

  void finish(RunResult run) override {
    const std::lock_guard lock(mutex_);
    const std::uint64_t index = order_.index(run.id);
    runs_.emplace(index, std::move(run));
  }

  bool has(std::uint64_t index) const override { return runs_.contains(index); }
  RunResult read(std::uint64_t index) override { return runs_.at(index); }

  std::vector<RunResult> release() {
    std::vector<RunResult> all;
    all.reserve(runs_.size());
    for (auto& [index, run] : runs_) all.push_back(std::move(run));
    return all;
  }

 private:
  RunOrder order_;
  std::mutex mutex_;
  std::uint64_t position_ = 0;
  std::map<std::uint64_t, RunResult> runs_;
};

}  // namespace

Node first_scenario_tuned(const Sweep& sweep, const Workers& workers, Remarks& remarks) {
  Node scenario = sweep.scenario(0);
  const auto asks = [](const Node& node) { return node.has("tune"); };
  if (!asks(scenario) && std::ranges::none_of(scenario["algorithms"].items, asks)) return scenario;
  Node alone = scenario;
  alone.erase("plots");
  Study study(Sweep(std::move(alone), sweep.catalog(), {}), Depth::kCheck);
  SearchList searches(study.plan());
  study.tune(searches, workers);
  study.adopt(searches.all());
  scenario.erase("tune");
  std::vector<Node>& algorithms = scenario.find("algorithms")->items;
  for (std::size_t i = 0; i < algorithms.size(); ++i) {
    const AlgorithmFacts& facts = study.plan().points[0].algorithms[i];
    if (!facts.parameters.has("tune")) algorithms[i].erase("tune");
    if (!facts.tuning) continue;
    put_steps(algorithms[i], facts.tuning->space, facts.tuning->chosen()->values);
    remarks.notes.push_back(
        fmt::format("{} is tuned to {}", quote(facts.label), chosen_text(*facts.tuning)));
  }
  return scenario;
}

FinishedStudy run_in_memory(Study& study, Workers workers,
                            const std::function<bool(double)>& goes_on) {
  SearchList searches(study.plan());
  // A search takes about as long as this many runs.
  constexpr double kRunsPerSearch = 50;
  const double total = static_cast<double>(study.plan().order().runs()) +
                       kRunsPerSearch * static_cast<double>(searches.unfinished());
  double runs_per_job = kRunsPerSearch;
  std::mutex mutex;
  double done = 0;
  bool is_cancelled = false;
  if (goes_on) {
    workers.on_progress = [&](double jobs) {
      const std::lock_guard lock(mutex);
      done += jobs * runs_per_job;
      is_cancelled = is_cancelled || !goes_on(std::min(done / total, 1.0));
      if (is_cancelled) throw Cancelled();
    };
  }
  KeptRuns kept(study.plan().order());
  try {
    if (searches.unfinished() > 0) {
      study.tune(searches, workers);
      study.adopt(searches.all());
    }
    runs_per_job = 1;
    study.work_off(kept, workers);
  } catch (const Cancelled&) {
    // The runs that did finish are the result.
  }
  Summary summary = summarize(study.plan(), kept);
  return {std::move(summary), kept.release()};
}

}  // namespace gossipsim
