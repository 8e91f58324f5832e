#pragma once

#include <string>
#include <string_view>

#include "sim/settings/node.hpp"

namespace gossipsim {

/// Puts `value` at a dotted path of an unresolved tree; a null value removes the key. A list's item
/// is named by its index or its label. Mistakes are reported at `value`'s origin.
void assign(Node& root, std::string_view path, const Node& value);

/// Applies one `--set path=VALUE` option.
void apply_set_option(Node& root, const std::string& option);

}  // namespace gossipsim
