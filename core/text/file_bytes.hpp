#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace gossipsim {

inline constexpr std::size_t kMaxFileBytes = std::min<std::uint64_t>(4ULL << 30, SIZE_MAX);

/// Throws InputError, without a place, if `size` is past `limit`.
void check_file_size(std::size_t size, std::size_t limit);

/// A file's bytes as they are. Throws InputError if they cannot be read or are more than `limit`; a
/// file is measured before room is made for it.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit = kMaxFileBytes);

/// Their size and checksum, against accidents rather than forgery.
std::string digest_of(std::string_view bytes);

}  // namespace gossipsim
