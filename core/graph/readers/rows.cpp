#include "core/graph/readers/rows.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostColumns = 3;

// Signs that belong to the syntax of other formats, and would pass unseen as part of a name.
bool has_markup(std::string_view id) {
  const auto reserved = [](char c) {
    return c == '"' || c == ',' || c == ';' || c == '<' || c == '>' || c == '[' || c == ']' ||
           c == '{' || c == '}' || c == '\t';
  };
  return id == "-" || id == "--" || id.starts_with('\'') || id.starts_with('*') ||
         id.starts_with('#') || id.ends_with(':') || std::any_of(id.begin(), id.end(), reserved);
}

// Split at its comma, "a b 0,5" would pass for the two ids "a b 0" and "5".
bool has_decimal_comma(std::string_view before, std::string_view after) {
  const std::size_t blank = before.rfind(' ');
  return blank != std::string_view::npos && parse_integer(before.substr(blank + 1)) &&
         parse_integer(after);
}

}  // namespace

bool RowCursor::next() {
  do {
    if (!lines_.next()) return false;
  } while (lines_.text().starts_with('#') || lines_.text().starts_with('%'));
  const std::size_t earlier = columns();
  if (earlier == 0) commas_ = lines_.text().find(',') != std::string_view::npos;
  split();
  if (columns() < 2 || columns() > kMostColumns) {
    fail(fmt::format("expected {}, found {}", form_, quote(lines_.text())));
  }
  if (earlier != 0 && columns() != earlier) {
    fail(fmt::format("{} columns, but the rows above have {}", columns(), earlier));
  }
  if (commas_ && has_decimal_comma(fields_[0], fields_[1])) {
    fail("both blanks and a comma part the numbers; use one separator, and decimal points");
  }
  return true;
}

void RowCursor::split() {
  fields_.clear();
  std::string_view rest = lines_.text();
  bool more = true;
  while (more && columns() <= kMostColumns) {
    if (commas_) {
      const std::size_t comma = rest.find(',');
      fields_.push_back(trim(rest.substr(0, comma)));
      more = comma != std::string_view::npos;
      if (more) rest.remove_prefix(comma + 1);
    } else {
      fields_.push_back(take_word(rest));
      more = !rest.empty();
    }
  }
}

std::string_view RowCursor::id(std::size_t column) const {
  const std::string_view text = fields_[column];
  const bool fraction = text.find('.') != std::string_view::npos && parse_number(text);
  if (text.empty() || fraction || has_markup(text)) {
    fail(fmt::format("{} is not an id (an integer or an unquoted name); expected {}", quote(text),
                     form_));
  }
  return text;
}

double RowCursor::number(std::size_t column, std::string_view meaning) const {
  const auto value = parse_number(fields_[column]);
  if (!value) {
    fail(fmt::format("the {} {} is not a finite number; expected {}", meaning,
                     quote(fields_[column]), form_));
  }
  return *value;
}

void RowCursor::fail(std::string_view cause) const { file_.fail(line(), cause); }

}  // namespace gossipsim
