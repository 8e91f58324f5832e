#pragma once
// The folder of `gossipsim stress`. Files that gossipsim did not write are never touched.

#include <filesystem>
#include <string>

#include "sim/settings/node.hpp"
#include "sim/storage/destination.hpp"

namespace gossipsim {

inline constexpr const char* kStressIndex = "stress.json";

/// The text of that file, with these fields after its format.
std::string stress_index(const Node& fields);

/// Throws InputError unless `path` is new, empty or an earlier folder of this kind.
void check_stress_folder(const std::filesystem::path& path);
/// In place of the earlier files and their figures.
void save_stress_folder(const FileSet& files, const std::filesystem::path& path);

}  // namespace gossipsim
