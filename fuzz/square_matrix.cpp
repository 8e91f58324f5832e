#include "core/graph/readers/square_matrix.hpp"

#include "fuzz/harness.hpp"

using namespace gossipsim;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const TextFile& file, Remarks& remarks) {
    const Graph graph(read_matrix_graph(file, MatrixMeaning::kLatency, remarks), remarks);
  });
}
