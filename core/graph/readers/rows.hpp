#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/records.hpp"

namespace gossipsim {

inline constexpr std::string_view kCommentMarks = "#%";

/// Walks over the rows of an edge list, a matrix or a table of positions, past `#` and `%`
/// comments. A copy goes on from the same place.
class RowCursor {
 public:
  explicit RowCursor(const TextFile& file);

  /// Moves to the next row; false at the end.
  bool next();
  /// Without empty cells and a comment at the row's end.
  std::size_t columns() const { return columns_; }
  /// With the empty cells.
  std::size_t written_columns() const { return written_; }
  std::size_t line() const { return records_.line(); }
  char delimiter() const { return delimiter_; }

  /// Empty past the row's end.
  std::string_view cell(std::size_t column) const;
  std::vector<std::string> cells() const;
  /// Takes a decimal comma too, unless it may part thousands.
  std::optional<double> number(std::size_t column) const;
  /// Valid until the next call. Throws InputError if the cell cannot be an id; `form` then says
  /// what a row should look like.
  std::string_view id(std::size_t column, std::string_view form);

  [[noreturn]] void fail(std::string_view cause) const { file_->fail(line(), cause); }

 private:
  bool is_quoted(std::size_t column) const;

  const TextFile* file_;
  char delimiter_;
  RecordCursor records_;
  std::size_t columns_ = 0;
  std::size_t written_ = 0;
  std::vector<std::string_view> words_;  ///< Of a row typed with blanks among rows with tabs.
  std::string respelled_;
};

/// An empty cell, `NA`, `nan`, `-` and the like.
bool is_absent(std::string_view cell);

/// A column's name in lower case, with only its letters and digits.
std::string plain_name(std::string_view name);

}  // namespace gossipsim
