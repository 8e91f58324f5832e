#include <cstddef>
#include <cstdint>

#include "fuzz/data_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed(data, size, [size](const TextFile& file, Remarks& remarks) {
    const DataOptions options{.labels = LabelFile::from_text(file, size % 2 == 0)};
    fuzz::read_and_check({"features", "1 2\n3 5\n4 4\n"}, options, remarks);
  });
}
