#pragma once

#include <filesystem>
#include <functional>

#include "sim/storage/json.hpp"

namespace gossipsim {

/// Where a study's results go. They are written aside and replace earlier ones only when complete.
/// Files that gossipsim did not write are never touched.
class ResultsFolder {
 public:
  /// Throws InputError unless `path` is new, empty or an earlier results folder.
  static void check(const std::filesystem::path& path);
  /// The summary of the finished results there; null unless gossipsim wrote it.
  static Json summary_in(const std::filesystem::path& path);
  /// Where an unfinished study keeps its plan and its journal.
  static std::filesystem::path unfinished_in(const std::filesystem::path& path);

  /// Creates the folder, and locks it against other runs.
  explicit ResultsFolder(std::filesystem::path path);
  ResultsFolder(const ResultsFolder&) = delete;
  ResultsFolder& operator=(const ResultsFolder&) = delete;
  ~ResultsFolder();

  /// Has `write` fill an empty folder, puts its files in place of the earlier results and their
  /// figures, and removes the unfinished study. If `write` throws, all stays as it was.
  void replace(const std::function<void(const std::filesystem::path&)>& write);

 private:
  std::filesystem::path path_;
  int lock_ = -1;
};

}  // namespace gossipsim
