#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace gossipsim {

/// A file's bytes, unpacked if they are gzip. Throws InputError, without a place, if they cannot be
/// read or are more than `limit`; a file is measured before room is made for it.
std::string read_unpacked(const std::filesystem::path& path, std::size_t limit);

/// Its size and checksum, against accidents rather than forgery. Empty for a pipe.
std::string digest_of_file(const std::filesystem::path& path);

}  // namespace gossipsim
