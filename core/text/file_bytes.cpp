#include "core/text/file_bytes.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <vector>

#include <fmt/core.h>
#include <zlib.h>

#include "core/support/error.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

// Real text packs about tenfold. Far past that, refusing early spares unpacking gigabytes.
constexpr std::size_t kMaxPackingRatio = 200;
constexpr std::size_t kAlwaysUnpacked = std::size_t{128} << 20;

struct GzipCloser {
  void operator()(gzFile file) const { gzclose(file); }
};

void check_size(std::size_t size, std::size_t limit) {
  if (size > limit)
    throw InputError(fmt::format("the file is past the size limit of {} MB", limit >> 20));
}

// zlib passes a file that is not gzip through as it is.
template <class Consumer>
void for_each_block(gzFile file, Consumer consume) {
  std::vector<char> block(1 << 18);
  int count = 0;
  while ((count = gzread(file, block.data(), block.size())) > 0)
    consume(std::string_view(block.data(), count));
  int error = Z_OK;
  gzerror(file, &error);
  if (error == Z_ERRNO) throw InputError(fmt::format("cannot read: {}", std::strerror(errno)));
  if (error != Z_OK) throw InputError("the gzip data is damaged or cut short");
}

std::size_t unpacked_size(gzFile file, std::size_t packed, std::size_t limit) {
  std::size_t size = 0;
  for_each_block(file, [&](std::string_view block) {
    check_size(size += block.size(), limit);
    if (size > kAlwaysUnpacked &&
        size > kMaxPackingRatio * static_cast<std::size_t>(gzoffset(file))) {
      throw InputError(fmt::format(
          "these {} bytes of gzip are past the limit of unpacking to {} times their size", packed,
          kMaxPackingRatio));
    }
  });
  gzrewind(file);
  return size;
}

}  // namespace

std::string read_unpacked(const std::filesystem::path& path, std::size_t limit) {
  const std::unique_ptr<gzFile_s, GzipCloser> file(gzopen(path.c_str(), "rbe"));
  if (!file) throw InputError(fmt::format("cannot read: {}", std::strerror(errno)));
  gzbuffer(file.get(), 1 << 17);
  std::string bytes;
  if (std::filesystem::is_regular_file(path)) {
    std::size_t size = std::filesystem::file_size(path);
    check_size(size, limit);
    if (gzdirect(file.get()) == 0) size = unpacked_size(file.get(), size, limit);
    check_memory(2.0 * static_cast<double>(size), "reading this file");
    bytes.reserve(size);
  } else {
    limit = std::min(limit, static_cast<std::size_t>(memory_budget() / 4));  // A pipe has no size.
  }
  for_each_block(file.get(), [&](std::string_view block) {
    check_size(bytes.size() + block.size(), limit);
    bytes.append(block);
  });
  return bytes;
}

std::string digest_of_file(const std::filesystem::path& path) {
  if (!is_regular_file(path)) return "";
  std::ifstream stream(path, std::ios::binary);
  std::vector<char> block(1 << 16);
  uLong crc = 0;
  std::uint64_t size = 0;
  while (stream.read(block.data(), std::ssize(block)) || stream.gcount() > 0) {
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(block.data()), stream.gcount());
    size += stream.gcount();
  }
  return fmt::format("{}-{:08x}", size, crc);
}

}  // namespace gossipsim
