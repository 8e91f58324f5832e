#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "core/support/remarks.hpp"

namespace gossipsim {

/// A file's content as UTF-8 with LF line ends, and its name for messages.
struct TextFile {
  std::string name;
  std::string content;

  /// Throws InputError as "name:line: cause".
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
};

inline constexpr std::size_t kMaxTextBytes = std::size_t{4} << 30;

/// The one way in for every reader: gzip or plain, in any common encoding, with any line ends.
/// Throws InputError if the file cannot be read as text or, unpacked, is longer than `limit`.
TextFile read_text_file(const std::filesystem::path& path, Remarks& remarks,
                        std::size_t limit = kMaxTextBytes);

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
