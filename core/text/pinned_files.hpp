#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>

namespace gossipsim {

/// A study's input files as they were when first read, so that an edit cannot mix two studies.
/// Any thread may call it.
class PinnedFiles {
 public:
  /// How many bytes may be kept in memory. A file that does not fit is read again, and must then be
  /// as it was.
  void set_room(double bytes) { room_ = bytes; }

  /// Adds a file that exists only in memory. A scenario names it by just this name.
  void give(const std::string& name, std::string bytes);
  bool is_given(const std::string& name);

  /// As std::filesystem::canonical, with the same answer every time.
  std::filesystem::path locate(const std::filesystem::path& path, std::error_code& error);

  /// Throws InputError if the file cannot be read, or has changed and was not kept.
  std::string bytes(const std::string& path);
  std::string digest(const std::string& path);

 private:
  struct Pin {
    std::string digest;
    std::optional<std::string> bytes;
    bool is_given = false;
  };

  std::recursive_mutex mutex_;
  std::map<std::filesystem::path, std::filesystem::path> places_;
  std::map<std::string, Pin> pins_;
  double room_ = 16e6;
};

}  // namespace gossipsim
