#include "core/text/text_file.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/format.h>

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

void refuse_several(const UnpackedFile& file) {
  if (file.members.size() == 1) return;
  std::vector<std::string> names;
  for (const UnpackedFile::Member& member : file.members) {
    if (member.name == "[Content_Types].xml" || member.name == "mimetype")
      throw InputError(file.name + ": this file is a spreadsheet; save the sheet as CSV");
    names.push_back(member.name);
  }
  throw InputError(fmt::format("{}: the archive holds {} files ({}); unpack the one that you mean",
                               file.name, names.size(), quote_some(names)));
}

// What a download or a clone leaves in place of the file that was wanted.
void refuse_stand_in(const TextFile& file) {
  const std::string top = to_lower(trim(std::string_view(file.content).substr(0, 200)));
  if (top.starts_with("version https://git-lfs"))
    file.fail(1, "this is a Git LFS pointer, not the file itself; fetch that with git lfs pull");
  if (top.starts_with("/annex/objects/") || top.find(".git/annex/objects/") < top.find('\n'))
    file.fail(1, "this is a git-annex pointer, not the file itself; fetch that with git annex get");
  if (top.starts_with("```"))
    file.fail(1, "this line is a Markdown code fence; keep only what is between the fences");
  if (top.starts_with("<!doctype html") || top.starts_with("<html"))
    file.fail(1, "this is a web page (HTML), not the file itself; download the raw file");
}

}  // namespace

void TextFile::fail(std::size_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name, line, cause));
}

TextFile text_of(UnpackedFile file, Remarks& remarks) {
  refuse_several(file);
  TextFile text = decode_text(std::move(file.name), std::move(file.members[0].bytes), remarks);
  text.member = std::move(file.members[0].name);
  refuse_stand_in(text);
  return text;
}

TextFile read_text_file(const std::filesystem::path& path, Remarks& remarks, std::size_t limit) {
  return text_of(unpack(path.string(), read_bytes(path, limit), limit), remarks);
}

TextFile decode_text(std::string name, std::string bytes, Remarks& remarks) {
  if (naming_file(name, [&] { return decode_in_place(bytes); }) == Encoding::kWindows1252) {
    // Western words have a few accents. A run of them is another alphabet, read wrongly.
    const auto is_beyond_ascii = [](char c, int /*unused*/) { return (c & 0x80) != 0; };
    if (std::search_n(bytes.begin(), bytes.end(), 8, 0, is_beyond_ascii) == bytes.end()) {
      remarks.notes.push_back(name + ": not UTF-8, so read as Windows-1252");
    } else {
      remarks.warnings.push_back(
          name + ": read as Windows-1252, but its words look garbled; save it as UTF-8");
    }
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
