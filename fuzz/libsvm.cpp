#include <cstddef>
#include <cstdint>

#include "fuzz/data_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& remarks) {
    DataOptions options;
    if (file.content.size() % 5 > 0) options.format = DataOptions::Format::kLibsvm;
    fuzz::read_and_check(file, options, remarks);
  });
}
