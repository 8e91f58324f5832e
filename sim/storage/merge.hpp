#pragma once

#include <filesystem>
#include <vector>

#include "sim/storage/saved_plan.hpp"

namespace gossipsim {

/// Writes the results of a study from the folders of its shards, finished or not, and returns the
/// summary. Unless `partial`, a missing run is an InputError.
Summary merge_shards(const std::vector<std::filesystem::path>& shards,
                     const std::filesystem::path& out, bool partial, const Catalog& catalog);

}  // namespace gossipsim
