#include "sim/storage/folder_lock.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <stdexcept>
#include <string>
#include <system_error>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/support/error.hpp"

namespace gossipsim {
namespace {

// A network file system keeps a removed file under another name until it has heard of its closing.
bool holds_only_removed_files(const std::filesystem::path& folder) {
  std::error_code error;
  return std::all_of(std::filesystem::directory_iterator(folder, error), {}, [](const auto& file) {
    const std::string name = file.path().filename();
    return name.starts_with(".nfs") || name.starts_with(".fuse_hidden");
  });
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path folder) : folder_(std::move(folder)) {
  for (int attempt = 0; attempt < 100; ++attempt) {
    if (try_to_lock()) return;
  }
  throw std::runtime_error("cannot lock " + folder_.string());
}

// False if the last holder took the file away meanwhile.
bool FolderLock::try_to_lock() {
  std::filesystem::create_directories(folder_);
  const std::filesystem::path file = folder_ / kFile;
  descriptor_ = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0 && errno == ENOENT) return false;
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), "cannot write " + file.string());
  // Some network file systems have no locks; only a lock that another holds is a reason to stop.
  const bool is_taken = flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  struct stat held {};
  struct stat named {};
  if (!is_taken && fstat(descriptor_, &held) == 0 && stat(file.c_str(), &named) == 0 &&
      held.st_ino == named.st_ino)
    return true;
  close(descriptor_);
  if (!is_taken) return false;
  throw InputError(folder_.parent_path().string() + ": another gossipsim is writing here");
}

// The file must lose its name while it is still held, and NFS cannot remove it until it is closed.
FolderLock::~FolderLock() {
  const std::filesystem::path released = folder_.string() + "-released";
  std::error_code ignored;
  std::filesystem::rename(folder_ / kFile, released, ignored);
  close(descriptor_);
  std::filesystem::remove(released, ignored);
  for (int attempt = 0; attempt < 50; ++attempt) {
    if (rmdir(folder_.c_str()) == 0 || errno == ENOENT || !holds_only_removed_files(folder_)) break;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

}  // namespace gossipsim
