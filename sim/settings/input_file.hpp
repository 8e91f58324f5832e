#pragma once

#include "core/text/file_bytes.hpp"
#include "core/text/pinned_files.hpp"
#include "core/text/unpacking.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// The file that a resolved path names, as its study first saw it.
inline UnpackedFile open_input(const Node& path) {
  return unpack(path.text, path.files ? path.files->bytes(path.text) : read_bytes(path.text));
}

}  // namespace gossipsim
