#include "core/graph/readers/square_matrix.hpp"

#include <cstddef>
#include <cstdint>

#include "fuzz/graph_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed_graph(data, size, [](const TextFile& file, Remarks& remarks) {
    const auto meaning = static_cast<MatrixMeaning>(file.content.size() % 3);
    return read_matrix_graph(file, meaning, remarks, fuzz::header_option(file));
  });
}
