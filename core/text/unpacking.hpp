#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/text/file_bytes.hpp"

namespace gossipsim {

/// What a file holds, once every layer of packing is off.
struct UnpackedFile {
  struct Member {
    std::string name;  ///< Empty unless it came from an archive.
    std::string bytes;
  };

  std::string name;
  std::vector<Member> members;  ///< At least one, and more only from an archive.
};

/// Undoes gzip, bzip2, xz, zstd, zip and tar; other bytes pass as they are. Throws InputError for
/// damage, for bytes after the packed ones, and past `limit` or the limit on the packing ratio.
UnpackedFile unpack(std::string name, std::string bytes, std::size_t limit = kMaxFileBytes);

}  // namespace gossipsim
