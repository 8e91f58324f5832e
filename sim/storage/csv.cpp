#include "sim/storage/csv.hpp"

#include "core/text/tokens.hpp"

namespace gossipsim {

std::string csv_text(std::string_view text) {
  const bool is_live = text.find_first_of("=+-@\t\r'") == 0 && !parse_number(text);
  const bool needs_quotes =
      text.find_first_of(",;\"\t\r\n") != std::string_view::npos || trim(text) != text;
  std::string cell = needs_quotes ? "\"" : "";
  if (is_live) cell += '\'';
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return needs_quotes ? cell + '"' : cell;
}

}  // namespace gossipsim
