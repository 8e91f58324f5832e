#include "core/text/text_file.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "core/text/encoding.hpp"
#include "core/text/file_bytes.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

void unify_line_ends(std::string& text) {
  // Old Windows tools end a file with Ctrl-Z.
  if (text.ends_with('\x1A')) text.pop_back();
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

template <class Action>
auto naming_file(const std::string& name, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace

void TextFile::fail(std::size_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name, line, cause));
}

TextFile read_text_file(const std::filesystem::path& path, Remarks& remarks, std::size_t limit) {
  return decode_text(path.string(),
                     naming_file(path.string(), [&] { return read_unpacked(path, limit); }),
                     remarks);
}

TextFile decode_text(std::string name, std::string bytes, Remarks& remarks) {
  if (naming_file(name, [&] { return decode_in_place(bytes); }) == Encoding::kWindows1252) {
    remarks.notes.push_back(name + ": not UTF-8, so read as Windows-1252");
  }
  unify_line_ends(bytes);
  return {std::move(name), std::move(bytes)};
}

bool LineCursor::next() {
  while (!rest_.empty()) {
    const std::size_t end = rest_.find('\n');
    text_ = trim(rest_.substr(0, end));
    rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + 1);
    ++number_;
    if (!text_.empty()) return true;
  }
  return false;
}

bool LineCursor::next_past(std::string_view comment_marks) {
  while (next()) {
    if (comment_marks.find(text_[0]) == std::string_view::npos) return true;
  }
  return false;
}

}  // namespace gossipsim
