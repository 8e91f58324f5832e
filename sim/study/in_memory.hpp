#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "sim/results/statistics.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

/// Hands out all of a study's runs, and keeps them.
class KeptRuns final : public RunSource, public RunStore {
 public:
  explicit KeptRuns(RunOrder order) : order_(std::move(order)) {}

  std::optional<RunId> next() override;
  void finish(RunResult run) override;

  bool has(std::uint64_t index) const override { return runs_.contains(index); }
  RunResult read(std::uint64_t index) override { return runs_.at(index); }
  std::vector<RunResult> release();

 private:
  RunOrder order_;
  std::mutex mutex_;
  std::uint64_t position_ = 0;
  std::map<std::uint64_t, RunResult> runs_;
};

/// What is left to do of a study.
struct StudyWork {
  SearchList& searches;
  RunSource& runs;
  std::uint64_t run_count;
  std::function<void()> on_tuned;  ///< Optional. The plan then has the chosen steps.
};

struct FinishedStudy {
  Summary summary;
  std::vector<RunResult> runs;  ///< By point, then algorithm, then replication.
};

/// The scenario of a sweep's first point, with the numbers that its `tune` chooses in place of
/// that, as they are for this replication.
Node first_scenario_tuned(const Sweep& sweep, std::uint32_t replication, const Workers& workers,
                          Remarks& remarks);

/// The searches and then the runs. `on_share` is told the share done of both, by one worker at a
/// time, and may throw.
void work_through(Study& study, const StudyWork& work, Workers workers,
                  const std::function<void(double)>& on_share);

/// Runs a whole study without a file. `goes_on` is told the share done, by one worker at a time,
/// and cancels the rest by returning false. It may be empty.
FinishedStudy run_in_memory(Study& study, const Workers& workers,
                            const std::function<bool(double)>& goes_on);

}  // namespace gossipsim
