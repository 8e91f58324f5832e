#include "sim/study/results_folder.hpp"

#include <fstream>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/file.h>
#include <unistd.h>

#include "core/support/error.hpp"

namespace gossipsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStaging = ".gossipsim-unfinished";
constexpr const char* kSummary = "summary.json";

// Null unless gossipsim wrote it.
nlohmann::json own_summary(const fs::path& folder) {
  if (!fs::is_regular_file(folder / kSummary)) return {};
  const auto summary = nlohmann::json::parse(std::ifstream(folder / kSummary), nullptr, false);
  const bool is_ours =
      summary.is_object() && summary.contains("program") && summary["program"] == "gossipsim";
  return is_ours ? summary : nlohmann::json();
}

void remove_earlier_results(const fs::path& folder) {
  const nlohmann::json summary = own_summary(folder);
  if (summary.is_null()) return;
  // First, so that a mixture of old and new files never passes for a result.
  fs::remove(folder / kSummary);
  for (const char* name : {"states.csv", "events.csv", "report.html"}) fs::remove(folder / name);
  for (const auto& plot : summary.value("plots", nlohmann::json::array())) {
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

void ResultsFolder::check(const fs::path& path) {
  if (!fs::exists(path)) return;
  if (!fs::is_directory(path)) {
    throw InputError(
        fmt::format("{}: this is a file, not a folder; choose another --out", path.string()));
  }
  if (!fs::is_empty(path) && !fs::exists(path / kStaging) && own_summary(path).is_null()) {
    throw InputError(
        fmt::format("{}: gossipsim did not write this folder and will not overwrite "
                    "it; choose another --out",
                    path.string()));
  }
}

ResultsFolder::ResultsFolder(fs::path path) : path_(std::move(path)), staging_(path_ / kStaging) {
  check(path_);
  fs::create_directories(path_);
  lock_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  // Some network file systems have no locks; only a lock that another holds is a reason to stop.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw InputError(fmt::format("{}: another gossipsim is writing here", path_.string()));
  }
  fs::remove_all(staging_);
  fs::create_directory(staging_);
}

ResultsFolder::~ResultsFolder() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
  close(lock_);
}

void ResultsFolder::commit() {
  remove_earlier_results(path_);
  const std::vector<fs::path> files(fs::directory_iterator(staging_), fs::directory_iterator{});
  for (const fs::path& file : files) {
    if (file.filename() != kSummary) fs::rename(file, path_ / file.filename());
  }
  fs::rename(staging_ / kSummary, path_ / kSummary);
}

}  // namespace gossipsim
