#include "sim/study/output_file.hpp"

#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>
#include <vector>

namespace gossipsim {

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "wbe")) {
  if (!file_) fail();
}

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void OutputFile::append_file(const std::filesystem::path& other) {
  std::ifstream stream(other, std::ios::binary);
  std::vector<char> block(1 << 16);
  while (stream.read(block.data(), std::ssize(block)) || stream.gcount() > 0) {
    write({block.data(), static_cast<std::size_t>(stream.gcount())});
  }
  if (!stream.eof())
    throw std::system_error(errno, std::generic_category(), "cannot read " + other.string());
}

void OutputFile::close() {
  if (std::fclose(file_.release()) != 0) fail();
}

void OutputFile::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string());
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  OutputFile file(path);
  file.write(content);
  file.close();
}

}  // namespace gossipsim
