#include "core/data/libsvm.hpp"

#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& remarks) {
    DataOptions options;
    options.drop_missing = file.content.size() % 2 == 1;
    options.two_classes = file.content.size() % 3 == 1;
    looks_like_libsvm(file);
    read_libsvm(file, remarks, options);
  });
}
