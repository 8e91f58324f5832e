#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gossipsim {

/// A user's text as a CSV cell: quoted where needed, and with an apostrophe before whatever a
/// spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

/// The cells of a row that was written so, as they were before.
std::vector<std::string> csv_cells(std::string_view row);

}  // namespace gossipsim
