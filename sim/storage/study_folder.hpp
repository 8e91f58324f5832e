#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "sim/storage/journal.hpp"
#include "sim/storage/results_folder.hpp"
#include "sim/storage/saved_plan.hpp"
#include "sim/storage/trial_journal.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

/// The plan with which the study in a results folder was begun, if there is one.
std::optional<Plan> begun_plan(const std::filesystem::path& path, const Catalog& catalog);

/// A study under way in its results folder. It hands out the runs that are not saved yet, and saves
/// each as it ends.
class StudyFolder final : public RunSource {
 public:
  /// Throws InputError if `resume` would mix two studies, or if starting afresh would lose work.
  StudyFolder(const SavedPlan& wanted, const std::filesystem::path& path, bool resume,
              const Catalog& catalog);

  /// What `resume` found, in words.
  std::string state() const;
  std::uint64_t runs_to_do() const { return to_do_; }

  /// The searches that come before the runs of a tuned study, saved trial by trial.
  SearchList& searches() { return searches_; }
  /// To be called once `wanted` has their choices, and before any run.
  void save_choices();

  std::optional<RunId> next() override;
  void finish(RunResult run) override;

  /// Writes the results, once every run is saved. A shard keeps what `merge` needs beside them.
  Summary publish(bool as_shard);

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<std::uint64_t> take_over_results(const SavedResults& results);
  void check_growth(const SavedPlan& earlier) const;
  void count_time_of(const RunId& id);
  void start_afresh(const std::optional<SavedPlan>& earlier);
  bool is_wanted(const RunId& id) const {
    return order_.shard_of(id, wanted_.shard.count) == wanted_.shard.index &&
           !saved_->has(order_.index(id));
  }

  const SavedPlan& wanted_;
  RunOrder order_;
  std::filesystem::path path_;
  std::filesystem::path unfinished_;
  ResultsFolder folder_;
  std::optional<Summary> finished_;
  std::optional<JournalReader> saved_;
  std::optional<JournalWriter> writer_;
  TrialJournal searches_;
  std::uint64_t saved_before_ = 0;
  std::uint64_t to_do_ = 0;
  std::uint64_t position_ = 0;
  std::map<std::uint64_t, Clock::time_point> under_way_;  // When each run was handed out.
  double seconds_spent_ = 0;
  double seconds_saved_ = 0;
  bool has_failed_ = false;
  std::mutex mutex_;
};

}  // namespace gossipsim
