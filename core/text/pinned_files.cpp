#include "core/text/pinned_files.hpp"

#include <utility>

#include "core/support/error.hpp"
#include "core/text/file_bytes.hpp"

namespace gossipsim {

void PinnedFiles::give(const std::string& name, std::string bytes) {
  const std::lock_guard lock(mutex_);
  std::string digest = digest_of(bytes);
  pins_[name] = {std::move(digest), std::move(bytes), true};
}

bool PinnedFiles::is_given(const std::string& name) {
  const std::lock_guard lock(mutex_);
  const auto known = pins_.find(name);
  return known != pins_.end() && known->second.is_given;
}

std::filesystem::path PinnedFiles::locate(const std::filesystem::path& path,
                                          std::error_code& error) {
  const std::lock_guard lock(mutex_);
  if (const auto known = places_.find(path); known != places_.end()) return known->second;
  std::filesystem::path place = std::filesystem::canonical(path, error);
  if (!error) places_[path] = place;
  return place;
}

std::string PinnedFiles::bytes(const std::string& path) {
  const std::lock_guard lock(mutex_);
  const auto known = pins_.find(path);
  if (known != pins_.end() && known->second.bytes) return known->second.bytes.value_or("");
  std::string bytes = read_bytes(path);
  if (known == pins_.end()) {
    Pin& pin = pins_[path] = {digest_of(bytes)};
    if (const auto size = static_cast<double>(bytes.size()); size <= room_) {
      room_ -= size;
      pin.bytes = bytes;
    }
  } else if (known->second.digest != digest_of(bytes)) {
    throw InputError(path + ": the file has changed since the study began; put it back as it was");
  }
  return bytes;
}

std::string PinnedFiles::digest(const std::string& path) {
  const std::lock_guard lock(mutex_);
  if (!pins_.contains(path)) bytes(path);
  return pins_.at(path).digest;
}

}  // namespace gossipsim
