#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace gossipsim {

/// A file being written. Every failure, a full disk included, throws with the path and the cause.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);

  void write(std::string_view bytes);
  void append_file(const std::filesystem::path& other);
  /// Must be called for the content to count as written.
  void close();

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, Closer> file_;
};

void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace gossipsim
