#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/text_file.hpp"

namespace gossipsim {

/// The delimiter that stands for any run of spaces and tabs.
inline constexpr char kBlankRuns = ' ';
inline constexpr std::size_t kMaxFieldsPerRecord = 5'000'000;

struct Field {
  std::string_view text;  ///< Trimmed, and without its quotes.
  bool quoted = false;
};

/// Walks over the records of delimited text with RFC 4180 quotes. It skips records of only empty
/// cells, a spreadsheet's `sep=;` line, and lines that start with one of `comment_marks`.
/// A copy goes on from the same place, so it can look ahead.
class RecordCursor {
 public:
  RecordCursor(const TextFile& file, char delimiter, std::string_view comment_marks = "");

  /// Moves to the next record; false at the end. Throws InputError for a quote left open.
  bool next();
  /// Valid until the next move. A trailing delimiter gives a last, empty field.
  std::span<const Field> fields() const { return fields_; }
  /// The line on which the record starts.
  std::size_t line() const { return line_; }

 private:
  void read_record();
  bool read_quoted();
  void read_plain();
  void skip_padding();
  void undouble_quotes(std::size_t record_size);

  const TextFile* file_;
  char delimiter_;
  std::string_view comment_marks_;
  std::string_view rest_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool has_doubled_quotes_ = false;
  std::vector<Field> fields_;
  std::string undoubled_;
};

/// What a `sep=` line declares; else the one of tab, semicolon, pipe, comma and kBlankRuns that
/// fits the first records best. kBlankRuns if nothing divides them.
char detect_delimiter(const TextFile& file, std::string_view comment_marks = "");

/// In the plural, such as "semicolons".
std::string_view delimiter_name(char delimiter);

/// As parse_number, with `mark` (a point or a comma) as the only decimal mark.
std::optional<double> parse_decimal(std::string_view text, char mark);

}  // namespace gossipsim
