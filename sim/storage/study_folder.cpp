#include "sim/storage/study_folder.hpp"

#include <algorithm>
#include <cstddef>
#include <fstream>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "sim/results/identity.hpp"
#include "sim/storage/restored_runs.hpp"
#include "sim/storage/result_files.hpp"
#include "sim/storage/run_record.hpp"
#include "sim/storage/trace_file.hpp"

namespace gossipsim {
namespace {

// Less than this is quicker to do again than to think about.
constexpr double kSecondsWorthKeeping = 60;
constexpr const char* kSecondsFile = "seconds";

void refuse_other_shard(const std::optional<SavedPlan>& earlier, const SavedPlan& plan,
                        const std::filesystem::path& path) {
  if (!earlier || earlier->shard.count == 1 || earlier->shard == plan.shard ||
      !plan.difference_from(*earlier).empty())
    return;
  throw InputError(fmt::format("{}: holds shard {}/{} of this study; give each shard its own --out",
                               path.string(), earlier->shard.index, earlier->shard.count));
}

[[noreturn]] void refuse_to_resume(const std::filesystem::path& path,
                                   const std::string& difference) {
  throw InputError(
      fmt::format("{}: cannot resume, because {}; undo that, or start afresh without --resume",
                  path.string(), difference));
}

double seconds_spent_in(const std::filesystem::path& unfinished) {
  double seconds = 0;
  std::ifstream(unfinished / kSecondsFile) >> seconds;
  return seconds;
}

}  // namespace

std::optional<Plan> begun_plan(const std::filesystem::path& path, const Catalog& catalog) {
  if (auto saved = SavedPlan::read(ResultsFolder::unfinished_in(path), catalog))
    return std::move(saved->plan);
  if (auto results = SavedResults::read(path, catalog)) return std::move(results->saved.plan);
  return std::nullopt;
}

StudyFolder::StudyFolder(const SavedPlan& wanted, const std::filesystem::path& path, bool resume,
                         const Catalog& catalog)
    : wanted_(wanted),
      order_(wanted.plan.order()),
      path_(path),
      unfinished_(ResultsFolder::unfinished_in(path)),
      folder_(path),
      saved_(std::in_place, wanted.plan),
      searches_(wanted.plan, wanted.shard) {
  std::optional<SavedPlan> earlier = SavedPlan::read(unfinished_, catalog);
  refuse_other_shard(SavedPlan::read(path_, catalog), wanted, path_);
  refuse_other_shard(earlier, wanted, path_);
  std::optional<std::uint64_t> intact_bytes;
  if (resume && earlier) {
    check_growth(*earlier);
    intact_bytes = saved_->scan(unfinished_ / kJournalFile);
    seconds_spent_ = seconds_saved_ = std::max(seconds_spent_in(unfinished_), saved_->seconds());
  } else if (auto results = resume ? SavedResults::read(path_, catalog) : std::nullopt) {
    intact_bytes = take_over_results(*results);
    if (finished_) {
      searches_.take_choices(finished_->plan);
      return;
    }
    if (intact_bytes) earlier = std::move(results->saved);
  }
  if (!intact_bytes) start_afresh(earlier);
  // Saved runs must never stand beside a plan that lacks the steps they were made with.
  const bool has_choices = intact_bytes && earlier && wanted.plan.is_tuned();
  (has_choices ? *earlier : wanted).write(unfinished_);
  if (has_choices) searches_.take_choices(earlier->plan);
  if (wanted.plan.is_tuned()) searches_.open(unfinished_ / TrialJournal::kFile);
  writer_.emplace(unfinished_ / kJournalFile, intact_bytes.value_or(0));
  saved_before_ = saved_->found();
  for (std::uint64_t position = 0; position < order_.runs(); ++position)
    to_do_ += is_wanted(order_.scheduled(position)) ? 1 : 0;
}

std::string StudyFolder::state() const {
  if (finished_) return "this study is already complete";
  std::size_t trials = 0;
  for (const Search& search : searches_.all()) trials += search.trials.size();
  return fmt::format("resuming: {}{} runs are saved, and {} remain",
                     trials > 0 ? fmt::format("{} trials and ", trials) : "", saved_before_,
                     to_do_);
}

void StudyFolder::save_choices() {
  searches_.close();
  if (!finished_) wanted_.write(unfinished_);
}

// Returns the length of the journal that their runs make, unless they are all that is wanted, or
// are another part of the study.
std::optional<std::uint64_t> StudyFolder::take_over_results(const SavedResults& results) {
  const SavedPlan& earlier = results.saved;
  if (const std::string difference = Identity(wanted_.plan).difference_from(Identity(earlier.plan));
      !difference.empty())
    refuse_to_resume(path_, difference);
  folder_.remove_unfinished();
  if (wanted_.trace != earlier.trace || wanted_.shard != earlier.shard) return std::nullopt;
  if (wanted_.is_presented_like(earlier) && (results.summary.complete || earlier.shard.count > 1)) {
    finished_ = results.summary;
    return std::nullopt;
  }
  check_growth(earlier);
  try {
    JournalWriter journal(unfinished_ / kJournalFile, 0);
    restore_runs(results, path_, unfinished_, journal);
    journal.close();
  } catch (const InputError&) {
    folder_.remove_unfinished();
    throw;
  }
  return saved_->scan(unfinished_ / kJournalFile);
}

void StudyFolder::check_growth(const SavedPlan& earlier) const {
  if (const std::string difference = wanted_.difference_from(earlier); !difference.empty())
    refuse_to_resume(path_, difference);
  if (!std::ranges::equal(wanted_.plan.points, earlier.plan.points, std::greater_equal(),
                          &PointFacts::replications, &PointFacts::replications))
    refuse_to_resume(path_, "fewer replications would discard saved runs");
}

void StudyFolder::start_afresh(const std::optional<SavedPlan>& earlier) {
  if (earlier) {
    JournalReader abandoned(earlier->plan);
    abandoned.scan(unfinished_ / kJournalFile);
    const double tuning = TrialJournal::seconds_in(unfinished_ / TrialJournal::kFile);
    if (std::max(abandoned.seconds(), seconds_spent_in(unfinished_)) + tuning >
        kSecondsWorthKeeping) {
      throw InputError(fmt::format(
          "{}: holds {}{} runs of an unfinished study; add --resume to go on with it, or "
          "remove {} to start afresh",
          path_.string(), tuning > 0 ? "the trials and " : "", abandoned.found(),
          unfinished_.string()));
    }
  }
  std::filesystem::remove(unfinished_ / kJournalFile);
  std::filesystem::remove(unfinished_ / kSecondsFile);
  std::filesystem::remove(unfinished_ / TrialJournal::kFile);
}

// A run's own seconds leave out the drawing of its graph and data, and its measuring.
void StudyFolder::count_time_of(const RunId& id) {
  const auto handed_out = under_way_.extract(order_.index(id));
  if (!handed_out) return;
  seconds_spent_ += std::chrono::duration<double>(Clock::now() - handed_out.mapped()).count();
  if (seconds_spent_ < seconds_saved_ + 1 || seconds_saved_ > kSecondsWorthKeeping) return;
  replace_file(unfinished_ / kSecondsFile, fmt::format("{}\n", seconds_saved_ = seconds_spent_));
}

std::optional<RunId> StudyFolder::next() {
  const std::lock_guard lock(mutex_);
  while (writer_ && !has_failed_ && position_ < order_.runs()) {
    const RunId id = order_.scheduled(position_++);
    if (!is_wanted(id)) continue;
    under_way_[order_.index(id)] = Clock::now();
    return id;
  }
  return std::nullopt;
}

void StudyFolder::finish(RunResult run) {
  const std::string record = encode_run(run);
  const std::lock_guard lock(mutex_);
  // Nothing can be read past a torn record, and the thread that tore it is reporting why.
  if (std::exchange(has_failed_, true)) return;
  writer_->append(
      record, wanted_.trace ? TraceFile::path_in(unfinished_, run.id) : std::filesystem::path());
  count_time_of(run.id);
  has_failed_ = false;
}

Summary StudyFolder::publish(bool as_shard) {
  if (finished_) return *finished_;
  if (writer_) writer_->close();
  saved_.emplace(wanted_.plan).scan(unfinished_ / kJournalFile);
  if (saved_->found() != saved_before_ + to_do_)
    throw std::runtime_error("some runs were not saved; --resume makes them again");
  Summary summary;
  folder_.replace([&](const std::filesystem::path& staging) {
    summary = write_result_files(wanted_, *saved_, staging);
    saved_.reset();
    if (!as_shard) return;
    wanted_.write(staging);
    std::filesystem::copy_file(unfinished_ / kJournalFile, staging / kJournalFile);
  });
  return summary;
}

}  // namespace gossipsim
