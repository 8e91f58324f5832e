#include "sim/storage/merge.hpp"

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/support/joined_text.hpp"
#include "sim/storage/result_files.hpp"
#include "sim/storage/results_folder.hpp"

namespace gossipsim {
namespace {

// The folder with the shard's plan and journal. A study that was started last is the one meant.
std::pair<std::filesystem::path, SavedPlan> find_saved_runs(const std::filesystem::path& shard,
                                                            const Catalog& catalog) {
  for (const std::filesystem::path& folder : {ResultsFolder::unfinished_in(shard), shard}) {
    if (auto plan = SavedPlan::read(folder, catalog)) return {folder, std::move(*plan)};
  }
  throw InputError(fmt::format("{}: neither a shard nor an unfinished study", shard.string()));
}

void refuse_missing_runs(const SavedPlan& saved, const JournalReader& journal) {
  const RunOrder order = saved.plan.order();
  const std::uint64_t runs = order.runs();
  std::set<std::uint64_t> short_shards;
  for (std::uint64_t position = 0; position < runs && short_shards.size() < 20; ++position) {
    const RunId id = order.scheduled(position);
    if (!journal.has(order.index(id))) short_shards.insert(order.shard_of(id, saved.shard.count));
  }
  if (short_shards.empty()) return;
  throw InputError(fmt::format(
      "{} of {} runs are missing, from shard {} of {}; finish them, or merge with --partial",
      runs - journal.found(), runs, joined_text(short_shards, ", "), saved.shard.count));
}

// Each shard has tuned only its own cases.
void take_choices(Plan& whole, const Plan& shard) {
  for (std::size_t point = 0; point < whole.points.size(); ++point) {
    std::vector<AlgorithmFacts>& known = whole.points[point].algorithms;
    for (std::size_t i = 0; i < known.size(); ++i) {
      const AlgorithmFacts& facts = shard.points.at(point).algorithms.at(i);
      if (!facts.tuning || facts.tuning->chosen() == nullptr) continue;
      std::string label = std::move(known[i].label);
      known[i] = facts;
      known[i].label = std::move(label);
    }
  }
}

}  // namespace

Summary merge_shards(const std::vector<std::filesystem::path>& shards,
                     const std::filesystem::path& out, bool partial, const Catalog& catalog) {
  const auto first = find_saved_runs(shards.at(0), catalog);
  SavedPlan whole = first.second;
  JournalReader journal(whole.plan);
  std::set<std::uint64_t> seen;
  for (const std::filesystem::path& shard : shards) {
    const auto [folder, plan] = seen.empty() ? first : find_saved_runs(shard, catalog);
    if (const std::string difference = plan.difference_from(whole); !difference.empty()) {
      throw InputError(fmt::format("{} is not of the same study as {}: {}", shard.string(),
                                   shards[0].string(), difference));
    }
    if (!seen.insert(plan.shard.index).second)
      throw InputError(
          fmt::format("{}: shard {} is given twice", shard.string(), plan.shard.index));
    journal.scan(folder / kJournalFile);
    take_choices(whole.plan, plan.plan);
  }
  if (!partial) refuse_missing_runs(whole, journal);
  if (exists(out / SavedPlan::kFile) ||
      exists(ResultsFolder::unfinished_in(out) / SavedPlan::kFile)) {
    throw InputError(fmt::format("{}: holds a shard or an unfinished study; choose another --out",
                                 out.string()));
  }
  whole.shard = {};
  Summary summary;
  ResultsFolder(out).replace([&](const std::filesystem::path& staging) {
    summary = write_result_files(whole, journal, staging);
  });
  return summary;
}

}  // namespace gossipsim
