#include "sim/storage/stress_folder.hpp"

#include <set>

#include <fmt/format.h>

#include "sim/storage/folder_lock.hpp"
#include "sim/storage/node_json.hpp"
#include "sim/storage/results_folder.hpp"

namespace gossipsim {
namespace {

namespace fs = std::filesystem;

constexpr int kStressFormat = 1;

// Empty unless gossipsim wrote the folder.
std::set<fs::path> earlier_stress_files(const fs::path& folder) {
  const Json index = read_json(folder / kStressIndex);
  if (!index.contains("program") || index["program"] != "gossipsim") return {};
  std::set<fs::path> names{kStressIndex, "stress.csv", "trials.csv", "scenario.yaml",
                           "report.html"};
  for (const Json& finding : index.value("findings", Json::array())) {
    const auto name = [&finding](const char* key, const char* extension) {
      return fs::path(finding.value(key, "") + extension).filename();
    };
    for (const char* key : {"case", "replay"}) names.insert(name(key, ""));
    for (const char* extension : {".png", ".svg", ".pdf"})
      names.insert("figures" / name("figure", extension));
  }
  std::erase_if(names, [&folder](const fs::path& name) { return !is_regular_file(folder / name); });
  return names;
}

}  // namespace

std::string stress_index(const Node& fields) {
  Json index{{"program", "gossipsim"}, {"version", GOSSIPSIM_VERSION}, {"format", kStressFormat}};
  for (const Node& field : fields.items) index[field.key] = node_to_json(field);
  return json_text(index);
}

void check_stress_folder(const fs::path& path) {
  if (!earlier_stress_files(path).empty()) return;
  ResultsFolder::check(path);
  if (exists(path / "summary.json") || exists(ResultsFolder::unfinished_in(path)))
    throw InputError(path.string() + ": holds a study, which would be lost; choose another --out");
}

void save_stress_folder(const FileSet& files, const fs::path& path) {
  check_stress_folder(path);
  const fs::path staging = path / ".gossipsim-stress";
  const FolderLock lock(staging);
  const std::set<fs::path> earlier = earlier_stress_files(path);
  for (const auto& [name, content] : files) {
    if (!earlier.contains(name) && exists(path / name)) {
      throw InputError(fmt::format(
          "{}: gossipsim did not write this and will not overwrite it; choose another --out",
          (path / name).string()));
    }
  }
  for (const auto& [name, content] : files) write_file(staging / name, content);
  for (const fs::path& name : earlier) {
    if (name != kStressIndex) fs::remove(path / name);
  }
  // The index goes first, so that after a kill it still says which files are ours.
  fs::rename(staging / kStressIndex, path / kStressIndex);
  for (const auto& [name, content] : files) {
    if (name != kStressIndex) fs::rename(staging / name, path / name);
  }
}

}  // namespace gossipsim
