#pragma once

#include <filesystem>

namespace gossipsim {

/// Keeps other runs out of a folder, by a lock on a file in it: NFS cannot lock a folder.
class FolderLock {
 public:
  static constexpr const char* kFile = "lock";

  /// Creates the folder. Throws InputError if another process holds it.
  explicit FolderLock(std::filesystem::path folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Removes the folder too, if nothing else is in it.
  ~FolderLock();

 private:
  bool try_to_lock();

  std::filesystem::path folder_;
  int descriptor_ = -1;
};

}  // namespace gossipsim
