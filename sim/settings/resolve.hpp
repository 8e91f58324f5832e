#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

/// The folder in which relative paths start. Without one, paths stay as written and need not exist.
using PathBase = std::optional<std::filesystem::path>;

/// Checks `input` against `shape` and returns it in one spelling: defaults filled in, bare types
/// written out, paths absolute (from `folder`). Throws InputError at the first mistake.
/// Paths are looked up in `files`, and are later read through them.
Node resolve(const Node& input, const Shape& shape, const PathBase& folder,
             const std::shared_ptr<PinnedFiles>& files = nullptr);

}  // namespace gossipsim
