#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "core/support/remarks.hpp"
#include "core/text/unpacking.hpp"

namespace gossipsim {

/// A file's content as UTF-8 with LF line ends, and its name for messages.
struct TextFile {
  std::string name;
  std::string content;
  std::string member;  ///< Its name inside an archive, if it came from one.

  /// Throws InputError as "name:line: cause".
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
};

/// The one way in for every reader of text: in any common encoding, with any line ends. Throws
/// InputError unless it holds one file of text.
TextFile text_of(UnpackedFile file, Remarks& remarks);

/// Reads, unpacks and decodes. Throws InputError also if, unpacked, it is longer than `limit`.
TextFile read_text_file(const std::filesystem::path& path, Remarks& remarks,
                        std::size_t limit = kMaxFileBytes);

/// The same for bytes that are already unpacked.
TextFile decode_text(std::string name, std::string bytes, Remarks& remarks);

/// Walks over the lines that are not blank, trimmed.
class LineCursor {
 public:
  explicit LineCursor(std::string_view content) : rest_(content) {}

  /// Moves to the next line; false at the end.
  bool next();
  /// The same, past lines that start with one of `comment_marks`.
  bool next_past(std::string_view comment_marks);
  std::string_view text() const { return text_; }
  std::size_t number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view text_;
  std::size_t number_ = 0;
};

}  // namespace gossipsim
