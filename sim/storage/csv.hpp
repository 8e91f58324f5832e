#pragma once

#include <string>
#include <string_view>

namespace gossipsim {

/// A user's text as a CSV cell: quoted where needed, and with an apostrophe before whatever a
/// spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

}  // namespace gossipsim
