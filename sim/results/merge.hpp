#pragma once

#include <filesystem>
#include <vector>

#include "sim/results/json.hpp"

namespace gossipsim {

/// Writes the results of a study from the folders of its shards, finished or not, and returns the
/// summary. Unless `partial`, a missing run is an InputError.
Json merge_shards(const std::vector<std::filesystem::path>& shards,
                  const std::filesystem::path& out, bool partial);

}  // namespace gossipsim
