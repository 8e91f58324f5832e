#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/text/text_file.hpp"

namespace gossipsim {

/// Cuts the DOT language into tokens, one ahead of the parser.
class DotLexer {
 public:
  explicit DotLexer(const TextFile& file) : file_(file), rest_(file.content) { advance(); }

  bool at_end() const { return kind_ == Kind::kEnd; }
  bool at_id() const { return kind_ == Kind::kWord || kind_ == Kind::kString; }
  /// `symbol` is a sign, or a keyword in lower case.
  bool at(std::string_view symbol) const;
  /// Moves past `symbol` if it is next.
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  std::string take_id();

  [[noreturn]] void fail(std::string_view cause) const { file_.fail(token_line_, cause); }
  [[noreturn]] void fail_expecting(std::string_view wanted) const;

 private:
  enum class Kind { kEnd, kSign, kWord, kString };

  void advance();
  void skip_blanks_and_comments();
  void read_quoted();
  void read_html();
  std::string_view take(std::size_t length);

  const TextFile& file_;
  std::string_view rest_;
  std::size_t line_ = 1;
  std::size_t token_line_ = 1;
  Kind kind_ = Kind::kEnd;
  std::string text_;
};

}  // namespace gossipsim
