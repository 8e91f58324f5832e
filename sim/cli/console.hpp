#pragma once
// Text for a terminal. Users' control characters are shown as escapes, never passed on.

#include <string>
#include <string_view>
#include <vector>

namespace gossipsim {

/// Aligned columns on standard output. `alignment` has '<' or '>' for each column.
void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

}  // namespace gossipsim
