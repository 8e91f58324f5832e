#include "sim/storage/study_folder.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "sim/results/identity.hpp"
#include "sim/storage/result_files.hpp"
#include "sim/storage/run_record.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/trace_file.hpp"

namespace gossipsim {
namespace {

// Less than this is quicker to do again than to think about.
constexpr double kSecondsWorthKeeping = 60;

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

// What the result files show of a plan, beside its runs.
Json presentation_of(const Plan& plan) {
  const Json json = plan_to_json(plan);
  Json shown{json["name"], json["plots"]};
  for (const Json& point : json["points"]) {
    shown.push_back({point["values"], point["replications"]});
    for (const Json& algorithm : point["algorithms"]) shown.push_back(algorithm["label"]);
  }
  return shown;
}

}  // namespace

std::optional<Behavior> saved_behavior(const std::filesystem::path& path, const Catalog& catalog) {
  if (const auto saved = SavedPlan::read(ResultsFolder::unfinished_in(path), catalog))
    return saved->plan.behavior;
  if (const auto results = SavedResults::read(path, catalog)) return results->saved.plan.behavior;
  return std::nullopt;
}

StudyFolder::StudyFolder(const SavedPlan& wanted, const std::filesystem::path& path, bool resume,
                         const Catalog& catalog)
    : wanted_(wanted),
      order_(wanted.plan.order()),
      path_(path),
      unfinished_(ResultsFolder::unfinished_in(path)),
      folder_(path),
      saved_(std::in_place, wanted.plan) {
  const std::optional<SavedPlan> earlier = SavedPlan::read(unfinished_, catalog);
  refuse_other_shard(SavedPlan::read(path_, catalog), wanted, path_);
  refuse_other_shard(earlier, wanted, path_);
  if (resume && !earlier) finished_ = finished_results(catalog);
  if (finished_) return;
  std::uint64_t intact_bytes = 0;
  if (resume && earlier) {
    intact_bytes = take_over_saved_runs(*earlier);
  } else {
    start_afresh(earlier);
  }
  wanted.write(unfinished_);
  writer_.emplace(unfinished_ / kJournalFile, intact_bytes);
  for (std::uint64_t index = 0; index < order_.runs(); ++index) to_do_ += is_wanted(index) ? 1 : 0;
}

std::optional<Summary> StudyFolder::finished_results(const Catalog& catalog) const {
  std::optional<SavedResults> results = SavedResults::read(path_, catalog);
  if (!results) return std::nullopt;
  const SavedPlan& earlier = results->saved;
  if (const std::string difference = Identity(wanted_.plan).difference_from(Identity(earlier.plan));
      !difference.empty())
    refuse_to_resume(path_, difference);
  if (presentation_of(wanted_.plan) != presentation_of(earlier.plan))
    refuse_to_resume(path_, "it has finished with another name, labels, plots or replications");
  const bool has_all =
      wanted_.shard.count == 1 ? results->summary.complete : earlier.shard == wanted_.shard;
  if (!has_all || wanted_.trace != earlier.trace) return std::nullopt;
  return std::move(results->summary);
}

// Returns the length of the journal that is kept.
std::uint64_t StudyFolder::take_over_saved_runs(const SavedPlan& earlier) {
  if (const std::string difference = wanted_.difference_from(earlier); !difference.empty())
    refuse_to_resume(path_, difference);
  if (!std::ranges::equal(wanted_.plan.points, earlier.plan.points, std::greater_equal(),
                          &PointFacts::replications, &PointFacts::replications))
    refuse_to_resume(path_, "fewer replications would discard saved runs");
  return saved_->scan(unfinished_ / kJournalFile);
}

void StudyFolder::start_afresh(const std::optional<SavedPlan>& earlier) {
  if (earlier) {
    JournalReader abandoned(earlier->plan);
    abandoned.scan(unfinished_ / kJournalFile);
    if (abandoned.seconds() > kSecondsWorthKeeping) {
      throw InputError(
          fmt::format("{}: holds {} runs of an unfinished study; add --resume to go on with it, or "
                      "remove {} to start afresh",
                      path_.string(), abandoned.found(), unfinished_.string()));
    }
  }
  std::filesystem::create_directory(unfinished_);
  std::filesystem::remove(unfinished_ / kJournalFile);
}

std::optional<RunId> StudyFolder::next() {
  const std::lock_guard lock(mutex_);
  while (writer_ && !has_failed_ && position_ < order_.runs()) {
    const RunId id = order_.scheduled(position_++);
    if (is_wanted(order_.index(id))) return id;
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
  has_failed_ = false;
}

Summary StudyFolder::publish(bool as_shard) {
  if (finished_) return *finished_;
  const std::uint64_t expected = saved_->found() + to_do_;
  saved_.emplace(wanted_.plan).scan(unfinished_ / kJournalFile);
  if (saved_->found() != expected)
    throw std::runtime_error("some runs were not saved; --resume makes them again");
  Summary summary;
  folder_.replace([&](const std::filesystem::path& staging) {
    summary = write_result_files(wanted_, *saved_, staging);
    if (!as_shard) return;
    wanted_.write(staging);
    std::filesystem::copy_file(unfinished_ / kJournalFile, staging / kJournalFile);
  });
  return summary;
}

}  // namespace gossipsim
