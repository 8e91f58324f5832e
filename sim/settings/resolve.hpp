#pragma once

#include <filesystem>

#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// Checks `input` against `shape` and returns it in one spelling: defaults filled in, bare types
/// written out, paths absolute (from `folder`). Throws InputError at the first mistake.
Node resolve(const Node& input, const Shape& shape, const std::filesystem::path& folder);

}  // namespace gossipsim
