#include "sim/study/study_folder.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "sim/results/result_files.hpp"

namespace gossipsim {
namespace {

// Less than this is quicker to do again than to think about.
constexpr double kSecondsWorthKeeping = 60;

void refuse_other_shard(const std::optional<Plan>& earlier, const Plan& plan,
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

}  // namespace

std::optional<Behavior> saved_behavior(const std::filesystem::path& path) {
  const std::optional<Plan> plan = Plan::read(ResultsFolder::unfinished_in(path));
  const Json summary = plan ? plan->summary : ResultsFolder::summary_in(path);
  if (summary.is_null()) return std::nullopt;
  return summary.value("behavior", Behavior::kRelease1);
}

StudyFolder::StudyFolder(const Plan& plan, const std::filesystem::path& path, bool resume)
    : plan_(plan),
      order_(plan.order()),
      path_(path),
      unfinished_(ResultsFolder::unfinished_in(path)),
      folder_(path),
      saved_(order_) {
  refuse_other_shard(Plan::read(path_), plan, path_);
  if (holds_finished_study(resume)) return;
  writer_.emplace(unfinished_ / kJournalFile, take_over_saved_runs(resume));
  for (std::uint64_t index = 0; index < order_.runs(); ++index) to_do_ += is_wanted(index) ? 1 : 0;
}

bool StudyFolder::holds_finished_study(bool resume) const {
  if (!resume || Plan::read(unfinished_)) return false;
  const Json summary = ResultsFolder::summary_in(path_);
  if (summary.is_null()) return false;
  if (const std::string difference = study_difference(plan_.summary, summary); !difference.empty())
    refuse_to_resume(path_, difference);
  const bool has_all = plan_.shard.count == 1 ? summary.value("complete", false)
                                              : summary.value("shard", Json()) ==
                                                    Json{plan_.shard.index, plan_.shard.count};
  return has_all && plan_.trace == std::filesystem::exists(path_ / "events.csv");
}

// Returns the length of the journal that is kept.
std::uint64_t StudyFolder::take_over_saved_runs(bool resume) {
  const std::optional<Plan> earlier = Plan::read(unfinished_);
  refuse_other_shard(earlier, plan_, path_);
  if (earlier && resume) {
    if (const std::string difference = plan_.difference_from(*earlier); !difference.empty())
      refuse_to_resume(path_, difference);
    return saved_->scan(unfinished_ / kJournalFile);
  }
  if (earlier) {
    JournalReader abandoned(earlier->order());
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
  plan_.write(unfinished_);
  return 0;
}

std::optional<RunId> StudyFolder::next() {
  const std::lock_guard lock(mutex_);
  while (writer_ && !has_failed_ && position_ < order_.runs()) {
    const RunId id = order_.scheduled(position_++);
    if (is_wanted(order_.index(id))) return id;
  }
  return std::nullopt;
}

void StudyFolder::finish(const RunId& id, const std::string& record) {
  const std::lock_guard lock(mutex_);
  // Nothing can be read past a torn record, and the thread that tore it is reporting why.
  if (std::exchange(has_failed_, true)) return;
  writer_->append(record, plan_.trace ? trace_path(unfinished_, id) : std::filesystem::path());
  has_failed_ = false;
  on_saved();
}

Json StudyFolder::publish() {
  if (was_complete()) return ResultsFolder::summary_in(path_);
  const std::uint64_t expected = saved_->found() + to_do_;
  saved_.emplace(order_).scan(unfinished_ / kJournalFile);
  if (saved_->found() != expected)
    throw std::runtime_error("some runs were not saved; --resume makes them again");
  Json summary;
  folder_.replace([&](const std::filesystem::path& staging) {
    summary = write_result_files(plan_, *saved_, staging);
    if (!plan_.is_shard) return;
    plan_.write(staging);
    std::filesystem::copy_file(unfinished_ / kJournalFile, staging / kJournalFile);
  });
  return summary;
}

}  // namespace gossipsim
