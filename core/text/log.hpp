#pragma once
// Diagnostics, through the spdlog logger named "gossipsim". It has no sinks until a front gives it
// some, so the library by itself is silent.

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "core/support/remarks.hpp"

namespace gossipsim {

enum class LogLevel { kDetail, kNote, kWarning, kError };

/// One line. Users' control characters are shown as escapes, never passed on.
void log_line(LogLevel level, std::string_view message);
void log_remarks(const Remarks& remarks);
/// Whether anybody reads details, which may not be worth putting into words otherwise.
bool logs_details();

/// From now on, lines of at least this level go to standard error. Not while threads run.
void log_to_console(LogLevel least);
/// While one lives, the text of every detail also goes to `take`, from whichever thread logs it.
class DetailListener {
 public:
  explicit DetailListener(std::function<void(std::string_view)> take);
  DetailListener(const DetailListener&) = delete;
  DetailListener& operator=(const DetailListener&) = delete;
  ~DetailListener();

 private:
  struct Sink;
  std::shared_ptr<Sink> sink_;
};

/// From now on, every line is also appended to this file, with its time and process. Throws
/// InputError if it cannot be written, or holds anything but an earlier log.
void log_to_file(const std::filesystem::path& path);
bool is_log_file(const std::filesystem::path& path);

}  // namespace gossipsim
