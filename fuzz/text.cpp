#include <cstddef>
#include <cstdint>
#include <string>

#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& /*remarks*/) {
    fuzz::require(is_utf8(file.content) && file.content.find('\r') == std::string::npos,
                  "text is UTF-8 with LF line ends");
    for (LineCursor lines(file.content); lines.next();)
      fuzz::require(is_utf8(quote(lines.text())), "a quotation is UTF-8");
  });
}
