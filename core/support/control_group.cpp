#include "core/support/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <string>

#include "core/support/types.hpp"

namespace gossipsim {
namespace {

// A container sees only its own part of the tree, so some of these folders may not be there.
double least_limit_along(std::filesystem::path folder, const std::filesystem::path& group,
                         const char* file) {
  double least = kInfinity;
  const auto look = [&] {
    if (double limit = 0; std::ifstream(folder / file) >> limit) least = std::min(least, limit);
  };
  look();
  for (const std::filesystem::path& step : group.relative_path()) {
    folder /= step;
    look();
  }
  return least;
}

}  // namespace

double control_group_memory(const std::filesystem::path& root) {
  std::string unified_group;
  std::string memory_group;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (controllers.empty()) unified_group = path;
    if (("," + controllers + ",").find(",memory,") != std::string::npos) memory_group = path;
  }
  double least = kInfinity;
  const auto follow = [&](const std::filesystem::path& mount, const std::string& top,
                          bool is_unified) {
    std::string group = is_unified ? unified_group : memory_group;
    if (group.starts_with(top)) group.erase(0, top.size());
    least = std::min(least, least_limit_along(root / mount.relative_path(), group,
                                              is_unified ? "memory.max" : "memory.limit_in_bytes"));
  };
  follow("/sys/fs/cgroup", "/", true);
  follow("/sys/fs/cgroup/memory", "/", false);
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::string skipped;
    std::string top;
    std::string mount;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mount;
    if (line.find(" - cgroup2 ") != std::string::npos) follow(mount, top, true);
    if (line.find(" - cgroup ") != std::string::npos) follow(mount, top, false);
  }
  return least;
}

}  // namespace gossipsim
