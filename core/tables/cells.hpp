#pragma once
// What one cell of a table holds.

#include <cstddef>
#include <optional>
#include <string_view>

namespace gossipsim {

enum class CellKind : char { kEmpty, kMarkedMissing, kNumber, kTruth, kText };

/// A number counts as one whichever decimal mark it has.
CellKind kind_of_cell(std::string_view text);

/// Empty, or a mark such as `?`, `NA` or `NaN`.
bool is_missing(std::string_view text);
/// The same, or another way to say that there is no link, such as `-` or `inf`.
bool is_absent(std::string_view text);

/// A number with the decimal mark `mark`, in which the other mark or spaces may group thousands.
std::optional<double> parse_grouped(std::string_view text, char mark);

/// 1 for `true` and 0 for `false`, in any letter case.
std::optional<double> parse_truth(std::string_view text);

/// Whether cells count up from 0 or 1. `holds(k, n)` says whether cell k is the number n.
bool counts_up(std::size_t cells, auto holds) {
  const std::size_t first = cells > 0 && holds(0, 1) ? 1 : 0;
  std::size_t k = 0;
  while (k < cells && holds(k, first + k)) ++k;
  return k == cells;
}

}  // namespace gossipsim
