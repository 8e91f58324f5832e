#pragma once
// What one cell of a data file holds, and what is said of the ones that are missing.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/text/text_file.hpp"

namespace gossipsim {

enum class CellKind : char { kEmpty, kMarkedMissing, kNumber, kText };

/// A number counts as one whichever decimal mark it has.
CellKind kind_of_cell(std::string_view text);

/// Empty, or a mark such as `?`, `NA` or `NaN`.
bool is_missing(std::string_view text);

/// A number with the decimal mark `mark`, in which the other mark or spaces may group thousands.
std::optional<double> parse_grouped(std::string_view text, char mark);

/// Refuses rows with a missing value, or counts them as they are dropped.
class MissingRows {
 public:
  MissingRows(const TextFile& file, bool drop) : file_(file), drop_(drop) {}

  bool drops() const { return drop_; }
  [[noreturn]] void refuse(std::size_t line, std::string_view what, std::string_view text) const;
  void count_dropped(std::size_t line);
  /// Tells of the dropped rows. Throws InputError if none was kept.
  void report(std::size_t kept, Remarks& remarks) const;

 private:
  const TextFile& file_;
  bool drop_;
  std::size_t dropped_ = 0;
  std::size_t first_line_ = 0;
};

}  // namespace gossipsim
