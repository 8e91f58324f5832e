#include "core/text/text_file.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

std::string read_bytes(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    bytes.append(block.data(), stream.gcount());
  }
  if (!stream.eof()) {
    throw InputError(fmt::format("{}: cannot read: {}", path.string(), std::strerror(errno)));
  }
  return bytes;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

void TextFile::fail(std::size_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name, line, cause));
}

TextFile read_text_file(const std::filesystem::path& path) {
  TextFile file{path.string(), read_bytes(path)};
  if (file.content.starts_with("\xEF\xBB\xBF")) file.content.erase(0, 3);
  if (file.content.find('\0') != std::string::npos) {
    throw InputError(file.name + ": not a UTF-8 text file");
  }
  unify_line_ends(file.content);
  return file;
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

}  // namespace gossipsim
