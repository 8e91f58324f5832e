#include <cstddef>
#include <cstdint>
#include <string>

#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  try {
    Remarks remarks;
    text_of(unpack("input", std::string(data, data + size), 1 << 20), remarks);
  } catch (const InputError& error) {
    fuzz::require(is_utf8(error.what()), "a message is UTF-8");
  }
  return 0;
}
