#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/support/remarks.hpp"
#include "sim/algorithms/behavior.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// Every key that a scenario may have.
const Shape& scenario_shape();

/// Of a resolved scenario.
Behavior behavior_of(const Node& scenario);

/// A scenario file's tree, with `--set` options applied.
Node read_scenario(const std::filesystem::path& file, const std::vector<std::string>& set_options,
                   Remarks& remarks);

/// Checks the form of a scenario without a sweep that stands in `file`, and fills in every default.
Node resolve_scenario(const Node& written, const std::filesystem::path& file);

}  // namespace gossipsim
