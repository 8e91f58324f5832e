#pragma once

#include <filesystem>
#include <functional>

#include "sim/storage/folder_lock.hpp"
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

  /// Has `write` fill an empty folder, puts its files in place of the earlier results and their
  /// figures, and removes the unfinished study. If `write` throws, all stays as it was. It must
  /// leave no file of the unfinished study open, which NFS could then not remove.
  void replace(const std::function<void(const std::filesystem::path&)>& write);
  /// The plan goes first, so that what a kill leaves of the rest is no study.
  void remove_unfinished();

 private:
  std::filesystem::path path_;
  FolderLock lock_;
};

}  // namespace gossipsim
