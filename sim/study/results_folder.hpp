#pragma once

#include <filesystem>

namespace gossipsim {

/// Where a scenario's results go. They are written aside and replace earlier ones only when
/// complete. Files that gossipsim did not write are never touched.
class ResultsFolder {
 public:
  /// Throws InputError unless `path` is new, empty or an earlier results folder.
  static void check(const std::filesystem::path& path);

  explicit ResultsFolder(std::filesystem::path path);
  ResultsFolder(const ResultsFolder&) = delete;
  ResultsFolder& operator=(const ResultsFolder&) = delete;
  ~ResultsFolder();

  /// Where the new files are written.
  const std::filesystem::path& staging() const { return staging_; }
  /// Puts the staged files in place of the earlier results and their figures.
  void commit();

 private:
  std::filesystem::path path_;
  std::filesystem::path staging_;
  int lock_ = -1;
};

}  // namespace gossipsim
