#include "sim/storage/csv.hpp"

#include <cstddef>

#include "core/text/tokens.hpp"

namespace gossipsim {

std::string csv_text(std::string_view text) {
  const bool is_live = text.find_first_of("=+-@\t\r'") == 0 && !parse_number(text);
  const bool needs_quotes =
      text.find_first_of(",;\"\t\r\n") != std::string_view::npos || trim(text) != text;
  std::string cell = needs_quotes ? "\"" : "";
  if (is_live) cell += '\'';
  if (!needs_quotes) return cell.append(text);
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::vector<std::string> csv_cells(std::string_view row) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (std::size_t at = 0; at < row.size(); ++at) {
    if (is_quoted && row.substr(at, 2) == "\"\"") {
      cells.back() += row[++at];
    } else if (row[at] == '"') {
      is_quoted = !is_quoted;
    } else if (row[at] == ',' && !is_quoted) {
      cells.emplace_back();
    } else {
      cells.back() += row[at];
    }
  }
  for (std::string& cell : cells) {
    if (cell.starts_with('\'')) cell.erase(0, 1);
  }
  return cells;
}

}  // namespace gossipsim
