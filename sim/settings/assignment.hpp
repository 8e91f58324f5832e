#pragma once

#include <string>
#include <string_view>

#include "sim/settings/node.hpp"

namespace gossipsim {

/// The text of a null entry that `assign` has left, and that counts as absent.
inline constexpr std::string_view kRemoved = "removed";

/// Puts `value` at a dotted path of an unresolved tree; a null value removes the key. A list's item
/// is named by its index or its label. Mistakes are reported at `value`'s origin.
void assign(Node& root, std::string_view path, const Node& value);

/// The node at such a path; null if there is none.
const Node* find_path(const Node& root, std::string_view path);

/// Applies one `--set path=VALUE` option.
void apply_set_option(Node& root, const std::string& option);

}  // namespace gossipsim
