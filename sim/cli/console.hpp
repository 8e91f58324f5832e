#pragma once
// Text for a terminal. Users' control characters are shown as escapes, never passed on.

#include <string>
#include <string_view>
#include <vector>

#include "core/support/remarks.hpp"

namespace gossipsim {

/// One line on standard error.
void print_diagnostic(std::string_view prefix, std::string_view message);
void print_remarks(const Remarks& remarks, bool with_notes);

/// Aligned columns on standard output. `alignment` has '<' or '>' for each column.
void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

}  // namespace gossipsim
