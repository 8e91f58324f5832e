#pragma once

#include <filesystem>

namespace gossipsim {

/// The least memory limit of this process's control group and those above it, in either version of
/// them; infinite without one. `root` is where /proc and /sys are found.
double control_group_memory(const std::filesystem::path& root = "/");

}  // namespace gossipsim
