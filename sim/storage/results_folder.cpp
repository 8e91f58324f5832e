#include "sim/storage/results_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>
#include <vector>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/support/error.hpp"
#include "core/text/log.hpp"
#include "sim/storage/journal.hpp"
#include "sim/storage/saved_plan.hpp"

namespace gossipsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSummary = "summary.json";

void remove_earlier_results(const fs::path& folder) {
  const Json summary = ResultsFolder::summary_in(folder);
  if (summary.is_null()) return;
  // First, so that a mixture of old and new files never passes for a result.
  fs::remove(folder / kSummary);
  for (const char* name :
       {"states.csv", "events.csv", "expected.csv", "report.html", kJournalFile, SavedPlan::kFile})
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
  const bool is_unused = std::all_of(fs::directory_iterator(path), {}, is_log_file);
  if (!is_unused && !fs::exists(unfinished_in(path)) && summary_in(path).is_null()) {
    throw InputError(fmt::format(
        "{}: gossipsim did not write this folder and will not overwrite it; choose another --out",
        path.string()));
  }
}

ResultsFolder::ResultsFolder(fs::path path) : path_(std::move(path)) {
  check(path_);
  fs::create_directories(path_);
  lock_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  // Some network file systems have no locks; only a lock that another holds is a reason to stop.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw InputError(fmt::format("{}: another gossipsim is writing here", path_.string()));
  }
}

ResultsFolder::~ResultsFolder() { close(lock_); }

void ResultsFolder::replace(const std::function<void(const fs::path&)>& write) {
  const fs::path staging = unfinished_in(path_) / "staging";
  fs::remove_all(staging);
  fs::create_directories(staging);
  try {
    write(staging);
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(staging, ignored);  // Perhaps the disk is full.
    throw;
  }
  remove_earlier_results(path_);
  const std::vector<fs::path> files(fs::directory_iterator(staging), fs::directory_iterator{});
  for (const fs::path& file : files) {
    if (file.filename() != kSummary) fs::rename(file, path_ / file.filename());
  }
  fs::rename(staging / kSummary, path_ / kSummary);
  fs::remove_all(unfinished_in(path_));
}

}  // namespace gossipsim
