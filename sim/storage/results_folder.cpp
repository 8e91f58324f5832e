#include "sim/storage/results_folder.hpp"

#include <algorithm>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/log.hpp"
#include "sim/storage/journal.hpp"
#include "sim/storage/output_file.hpp"
#include "sim/storage/saved_plan.hpp"

namespace gossipsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSummary = "summary.json";

std::vector<fs::path> files_in(const fs::path& folder) {
  return {fs::directory_iterator(folder), fs::directory_iterator()};
}

fs::path checked(fs::path path) {
  ResultsFolder::check(path);
  return path;
}

void remove_earlier_results(const fs::path& folder) {
  // The summary goes first, so that a mixture of old and new files never passes for a result. It
  // is kept aside, since after a kill it still says what there is to remove.
  const fs::path aside = ResultsFolder::unfinished_in(folder);
  if (!ResultsFolder::summary_in(folder).is_null()) fs::rename(folder / kSummary, aside / kSummary);
  const Json summary = ResultsFolder::summary_in(aside);
  if (summary.is_null()) return;
  for (const char* name :
       {"states.csv", "trajectories.csv", "events.csv", "expected.csv", "tuning.csv",
        "activation.csv", "report.html", "outcome.tex", kJournalFile, SavedPlan::kFile})
    fs::remove(folder / name);
  for (const Json& plot : summary.value("plots", Json::array())) {
    for (const char* extension : {".png", ".svg", ".pdf"}) {
      const fs::path figure = plot.value("name", "") + extension;
      fs::remove(folder / "figures" / figure.filename());
    }
  }
  std::error_code unless_the_user_keeps_files_there;
  if (!fs::is_symlink(folder / "figures"))
    fs::remove(folder / "figures", unless_the_user_keeps_files_there);
}

}  // namespace

Json ResultsFolder::summary_in(const fs::path& path) {
  Json summary = read_json(path / kSummary);
  return summary.contains("program") && summary["program"] == "gossipsim" ? summary : Json();
}

fs::path ResultsFolder::unfinished_in(const fs::path& path) {
  return path / ".gossipsim-unfinished";
}

void ResultsFolder::check(const fs::path& path) {
  if (!fs::exists(path)) return;
  if (!fs::is_directory(path))
    throw InputError(
        fmt::format("{}: this is a file, not a folder; choose another --out", path.string()));
  // `--log` may have begun its file there.
  const bool is_unused = std::all_of(fs::directory_iterator(path), {}, [](const fs::path& file) {
    return is_log_file(file) || file.filename().string().starts_with(".gossipsim-");
  });
  if (!is_unused && !fs::exists(unfinished_in(path)) && summary_in(path).is_null()) {
    throw InputError(fmt::format(
        "{}: gossipsim did not write this folder and will not overwrite it; choose another --out",
        path.string()));
  }
}

ResultsFolder::ResultsFolder(fs::path path)
    : path_(checked(std::move(path))), lock_(unfinished_in(path_)) {}

void ResultsFolder::replace(const std::function<void(const fs::path&)>& write) {
  const fs::path staging = unfinished_in(path_) / "staging";
  fs::remove_all(staging);
  fs::create_directories(staging);
  try {
    write(staging);
    for (const fs::path& file : files_in(staging)) sync_path(file);
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(staging, ignored);  // Perhaps the disk is full.
    throw;
  }
  remove_earlier_results(path_);
  for (const fs::path& file : files_in(staging)) {
    if (file.filename() != kSummary) fs::rename(file, path_ / file.filename());
  }
  fs::rename(staging / kSummary, path_ / kSummary);
  sync_path(path_);
  remove_unfinished();
}

void ResultsFolder::remove_unfinished() {
  fs::remove(unfinished_in(path_) / SavedPlan::kFile);
  for (const fs::path& file : files_in(unfinished_in(path_))) {
    std::error_code harmless_now;
    if (file.filename() != FolderLock::kFile) fs::remove_all(file, harmless_now);
  }
}

}  // namespace gossipsim
