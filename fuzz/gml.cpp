#include "core/graph/readers/gml.hpp"

#include "fuzz/harness.hpp"

using namespace gossipsim;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& remarks) {
    const Graph graph(read_gml(file, remarks), remarks);
  });
}
