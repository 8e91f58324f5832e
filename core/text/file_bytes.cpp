#include "core/text/file_bytes.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <vector>

#include <fmt/format.h>
#include <zlib.h>

#include "core/support/error.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

[[noreturn]] void fail_to_read() {
  throw InputError(fmt::format("cannot read: {}", std::strerror(errno)));
}

std::string read_all(const std::filesystem::path& path, std::size_t limit) {
  const std::unique_ptr<std::FILE, FileCloser> file(std::fopen(path.c_str(), "rbe"));
  if (!file) fail_to_read();
  std::string bytes;
  if (std::filesystem::is_regular_file(path)) {
    const std::size_t size = std::filesystem::file_size(path);
    check_file_size(size, limit);
    check_memory(2.0 * static_cast<double>(size), "reading this file");
    bytes.reserve(size);
  } else {
    limit = std::min(limit, static_cast<std::size_t>(memory_budget() / 4));  // A pipe has no size.
  }
  std::vector<char> block(1 << 18);
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    check_file_size(bytes.size() + count, limit);
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) fail_to_read();
  return bytes;
}

}  // namespace

void check_file_size(std::size_t size, std::size_t limit) {
  if (size > limit)
    throw InputError(fmt::format("the file is past the size limit of {} MB", limit >> 20));
}

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  return naming_file(path.string(), [&] { return read_all(path, limit); });
}

std::string digest_of(std::string_view bytes) {
  return fmt::format("{}-{:08x}", bytes.size(),
                     crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace gossipsim
