#include "core/graph/readers/graph_file.hpp"

#include <cstddef>
#include <cstdint>

#include "fuzz/graph_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gossipsim;
  return fuzz::feed_graph(data, size, [](const TextFile& file, Remarks& remarks) {
    return read_graph_file(file, remarks, "auto", {fuzz::header_option(file)});
  });
}
