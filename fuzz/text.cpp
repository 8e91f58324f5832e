#include <cstdlib>

#include "core/text/tokens.hpp"
#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& /*remarks*/) {
    if (!is_utf8(file.content) || file.content.find('\r') != std::string::npos) std::abort();
    for (LineCursor lines(file.content); lines.next();) {
      if (!is_utf8(quote(lines.text()))) std::abort();
    }
  });
}
