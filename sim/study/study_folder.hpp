#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>

#include "sim/algorithms/behavior.hpp"
#include "sim/results/journal.hpp"
#include "sim/results/plan.hpp"
#include "sim/results/results_folder.hpp"
#include "sim/study/run_source.hpp"

namespace gossipsim {

/// The behaviour with which the study in a results folder was begun, if there is one.
std::optional<Behavior> saved_behavior(const std::filesystem::path& path);

/// A study under way in its results folder. It hands out the runs that are not saved yet, and saves
/// each as it ends.
class StudyFolder final : public RunSource {
 public:
  /// Throws InputError if `resume` would mix two studies, or if starting afresh would lose work.
  StudyFolder(const Plan& plan, const std::filesystem::path& path, bool resume);

  /// Whether `resume` found this study's finished results.
  bool was_complete() const { return !writer_; }
  std::uint64_t runs_saved_before() const { return saved_->found(); }
  std::uint64_t runs_to_do() const { return to_do_; }

  /// Called, one thread at a time, after each run is saved.
  std::function<void()> on_saved = [] {};

  std::optional<RunId> next() override;
  void finish(const RunId& id, const std::string& record) override;

  /// Writes the results, once every run is saved, and returns their summary.
  Json publish();

 private:
  bool holds_finished_study(bool resume) const;
  std::uint64_t take_over_saved_runs(bool resume);
  bool is_wanted(std::uint64_t index) const {
    return plan_.shard.holds(index) && !saved_->has(index);
  }

  const Plan& plan_;
  RunOrder order_;
  std::filesystem::path path_;
  std::filesystem::path unfinished_;
  ResultsFolder folder_;
  std::optional<JournalReader> saved_;
  std::optional<JournalWriter> writer_;
  std::uint64_t to_do_ = 0;
  std::uint64_t position_ = 0;
  bool has_failed_ = false;
  std::mutex mutex_;
};

}  // namespace gossipsim
