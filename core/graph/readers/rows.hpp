#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "core/text/text_file.hpp"

namespace gossipsim {

/// Walks over a table of two or three columns, past `#` and `%` comments. The first row settles the
/// number of columns and whether commas or blanks part them.
class RowCursor {
 public:
  /// `form` says in messages what a row should look like.
  RowCursor(const TextFile& file, std::string_view form)
      : file_(file), form_(form), lines_(file.content) {}

  /// Moves to the next row; false at the end.
  bool next();
  std::size_t columns() const { return fields_.size(); }
  std::size_t line() const { return lines_.number(); }
  std::string_view field(std::size_t column) const { return fields_[column]; }

  /// These throw InputError if the field is not what they ask for.
  std::string_view id(std::size_t column) const;
  double number(std::size_t column, std::string_view meaning) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void split();

  const TextFile& file_;
  std::string_view form_;
  LineCursor lines_;
  std::vector<std::string_view> fields_;
  bool commas_ = false;
};

}  // namespace gossipsim
