#include "core/graph/readers/dot_lexer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

bool is_dot_digit(char c) { return (c >= '0' && c <= '9') || c == '.'; }

bool is_dot_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

// Zero if no name or number starts here. A sign may lead a number or its exponent.
std::size_t dot_word_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    if (is_dot_digit(c) || is_dot_letter(c)) continue;
    const bool signs_digits =
        (c == '-' || c == '+') && length + 1 < text.size() && is_dot_digit(text[length + 1]);
    const bool may_be_signed =
        length == 0 || (!is_dot_letter(text[0]) && (text[length - 1] | 0x20) == 'e');
    if (!signs_digits || !may_be_signed) break;
  }
  return length;
}

}  // namespace

std::string_view DotLexer::take(std::size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  line_ += std::count(taken.begin(), taken.end(), '\n');
  rest_.remove_prefix(taken.size());
  return taken;
}

void DotLexer::skip_blanks_and_comments() {
  for (;;) {
    take(rest_.find_first_not_of(" \t\n"));
    if (rest_.starts_with("/*")) {
      const std::size_t close = rest_.find("*/", 2);
      if (close == std::string_view::npos) file_.fail(line_, "this comment is never closed");
      take(close + 2);
    } else if (rest_.starts_with("//") || rest_.starts_with('#')) {
      take(rest_.find('\n'));
    } else {
      return;
    }
  }
}

void DotLexer::read_quoted() {
  for (take(1); !rest_.starts_with('"');) {
    if (rest_.empty()) fail("this quote is never closed");
    const std::string_view piece = take(rest_[0] == '\\' ? 2 : 1);
    if (piece != "\\\n") text_ += piece == "\\\"" ? "\"" : piece;
  }
  take(1);
  skip_blanks_and_comments();
}

void DotLexer::read_html() {
  std::size_t open = 0;
  std::size_t length = 0;
  do {
    length = rest_.find_first_of("<>", length);
    if (length == std::string_view::npos) fail("this < is never closed");
    open = rest_[length++] == '<' ? open + 1 : open - 1;
  } while (open > 0);
  text_ = take(length).substr(1, length - 2);
}

void DotLexer::advance() {
  skip_blanks_and_comments();
  token_line_ = line_;
  text_.clear();
  kind_ = Kind::kString;
  if (rest_.empty()) {
    kind_ = Kind::kEnd;
  } else if (rest_[0] == '"') {
    for (read_quoted(); rest_.starts_with('+'); read_quoted()) {
      take(1);
      skip_blanks_and_comments();
      if (!rest_.starts_with('"')) fail("a quoted string must follow +");
    }
  } else if (rest_[0] == '<') {
    read_html();
  } else if (const std::size_t length = dot_word_length(rest_); length > 0) {
    kind_ = Kind::kWord;
    text_ = take(length);
  } else {
    kind_ = Kind::kSign;
    text_ = take(rest_.starts_with("--") || rest_.starts_with("->") ? 2 : 1);
  }
}

bool DotLexer::at(std::string_view symbol) const {
  return kind_ != Kind::kString && text_.size() == symbol.size() && to_lower(text_) == symbol;
}

bool DotLexer::accept(std::string_view symbol) {
  if (!at(symbol)) return false;
  advance();
  return true;
}

void DotLexer::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expecting(quote(symbol));
}

std::string DotLexer::take_id() {
  if (!at_id()) fail_expecting("a name (quoted, if it holds signs or blanks)");
  std::string id = std::exchange(text_, {});
  advance();
  return id;
}

void DotLexer::fail_expecting(std::string_view wanted) const {
  fail(fmt::format("expected {} in this DOT file, found {}", wanted,
                   at_end() ? "its end" : quote(text_)));
}

}  // namespace gossipsim
