#include "core/graph/readers/positions.hpp"

#include <cstddef>
#include <cstdint>

#include "fuzz/graph_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return gossipsim::fuzz::feed_graph(data, size, gossipsim::read_positions);
}
