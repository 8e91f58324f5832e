#include "core/graph/readers/rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// The commas inside NetworkX's dictionaries part no columns.
char delimiter_of_rows(const TextFile& file) {
  LineCursor lines(file.content);
  lines.next_past(kCommentMarks);
  const std::size_t brace = lines.text().find('{');
  if (brace != std::string_view::npos && brace > 0 && lines.text().ends_with('}')) {
    const char before = lines.text()[brace - 1];
    if (before == ' ' || before == '\t' || before == ',' || before == ';') return before;
  }
  return detect_delimiter(file, kCommentMarks);
}

// Signs that belong to the syntax of other formats, and would pass unseen as part of a name.
bool has_markup(std::string_view id) {
  const auto reserved = [](char c) {
    return c == '"' || c == ',' || c == ';' || c == '<' || c == '>' || c == '[' || c == ']' ||
           c == '{' || c == '}';
  };
  return id == "-" || id == "--" || id.starts_with('\'') || id.starts_with('*') ||
         id.ends_with(':') || std::any_of(id.begin(), id.end(), reserved);
}

}  // namespace

RowCursor::RowCursor(const TextFile& file)
    : file_(&file),
      delimiter_(delimiter_of_rows(file)),
      records_(file, delimiter_, kCommentMarks) {}

bool RowCursor::next() {
  words_.clear();
  columns_ = written_ = 0;
  if (!records_.next()) return false;
  const auto fields = records_.fields();
  if (delimiter_ == '\t' && fields.size() == 1 && !fields[0].quoted) {
    for (std::string_view rest = fields[0].text; !rest.empty();) words_.push_back(take_word(rest));
  }
  written_ = std::max(words_.size(), fields.size());
  for (std::size_t column = 0; column < written_; ++column) {
    const std::string_view text = cell(column);
    if (column >= 2 && text.starts_with('#') && delimiter_ == kBlankRuns && !is_quoted(column)) {
      written_ = column;
    } else if (!text.empty()) {
      columns_ = column + 1;
    }
  }
  return true;
}

bool RowCursor::is_quoted(std::size_t column) const {
  return words_.empty() && column < written_ && records_.fields()[column].quoted;
}

std::string_view RowCursor::cell(std::size_t column) const {
  if (column >= written_) return {};
  std::string_view text = words_.empty() ? records_.fields()[column].text : words_[column];
  if (delimiter_ != kBlankRuns && column > 0 && column + 1 == written_ && !is_quoted(column)) {
    text = trim(text.substr(0, text.find(" # ")));
  }
  return text;
}

std::vector<std::string> RowCursor::cells() const {
  std::vector<std::string> all(columns_);
  for (std::size_t column = 0; column < columns_; ++column) all[column] = cell(column);
  return all;
}

std::optional<double> RowCursor::number(std::size_t column) const {
  const std::string_view text = cell(column);
  if (const auto value = parse_number(text)) return value;
  const bool may_part_thousands =
      delimiter_ != ';' && text.size() > 4 && text[text.size() - 4] == ',' && text[0] != '0';
  return may_part_thousands ? std::nullopt : parse_decimal(text, ',');
}

std::string_view RowCursor::id(std::size_t column, std::string_view form) {
  const std::string_view text = cell(column);
  if (!text.empty() && is_quoted(column)) return text;
  if (text.size() > 2 && text.starts_with('\'') && text.ends_with('\'')) {
    return text.substr(1, text.size() - 2);
  }
  const auto value = text.find('.') == std::string_view::npos ? std::nullopt : parse_number(text);
  // NumPy and pandas write 7 as 7.0 once another column has fractions.
  if (value && *value == std::round(*value) && std::abs(*value) < 1e15) {
    return respelled_ = std::to_string(std::llround(*value));
  }
  // NetworkX names the nodes of a grid "(0, 1)", and writes them without quotes.
  if (text.starts_with('(') && text.find(')') == std::string_view::npos) {
    fail(
        fmt::format("{} is only the start of an id; put ids in quotes, or part the columns by tabs",
                    quote(text)));
  }
  if (text.empty() || value || (delimiter_ == kBlankRuns && has_markup(text))) {
    fail(fmt::format("{} is not an id (an integer, a name, or any text in quotes); expected {}",
                     quote(text), form));
  }
  return text;
}

bool is_absent(std::string_view cell) {
  constexpr std::array<std::string_view, 11> kSpellings{"",  "na",  "n/a",      "#n/a", "nan", "?",
                                                        "-", "inf", "infinity", "null", "none"};
  return std::find(kSpellings.begin(), kSpellings.end(), to_lower(cell)) != kSpellings.end();
}

std::string plain_name(std::string_view name) {
  std::string plain = to_lower(name);
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return plain;
}

}  // namespace gossipsim
