#include "core/support/control_group.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include <Eigen/Core>

#include "core/support/types.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_file.hpp"

using namespace gossipsim;

namespace {

double limit_with(const std::map<std::string, std::string>& files) {
  const testing::ScratchFile scratch("unused", "");
  const std::filesystem::path root = scratch.path().parent_path();
  for (const auto& [name, content] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << content;
  }
  return control_group_memory(root);
}

}  // namespace

TEST_CASE("the least limit of a nested control group and its ancestors counts") {
  CHECK(limit_with({}) == kInfinity);
  CHECK(limit_with({{"proc/self/cgroup", "0::/slurm/job_7/step_0\n"},
                    {"sys/fs/cgroup/slurm/memory.max", "9000\n"},
                    {"sys/fs/cgroup/slurm/job_7/memory.max", "5000\n"},
                    {"sys/fs/cgroup/slurm/job_8/memory.max", "1000\n"},
                    {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"}}) == 5000);
  CHECK(limit_with({{"proc/self/cgroup", "5:cpu:/a\n4:blkio,memory:/b\n0::/\n"},
                    {"sys/fs/cgroup/memory/a/memory.limit_in_bytes", "1000\n"},
                    {"sys/fs/cgroup/memory/b/memory.limit_in_bytes", "2000\n"}}) == 2000);
  CHECK(limit_with({{"proc/self/cgroup", "0::/box/job\n"},
                    {"proc/self/mountinfo", "42 32 0:39 /box /groups rw - cgroup2 cgroup2 rw\n"},
                    {"groups/job/memory.max", "3000\n"}}) == 3000);
}

TEST_CASE("Eigen's blocks do not depend on this processor's caches") {
  int first = 0;
  int second = 0;
  int third = 0;
  Eigen::internal::queryCacheSizes(first, second, third);
  CHECK(std::max({first, second, third}) < 0);
  CHECK(Eigen::l1CacheSize() == EIGEN_DEFAULT_L1_CACHE_SIZE);
}
