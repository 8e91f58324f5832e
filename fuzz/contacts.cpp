#include "core/graph/readers/contacts.hpp"

#include <cstddef>
#include <cstdint>

#include "fuzz/graph_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gossipsim::ContactOptions options{.repeats = size % 3 == 0};
  if (size % 2 == 0) options.duration = 20;
  return gossipsim::fuzz::feed_graph(data, size, [&options](const auto& file, auto& remarks) {
    return gossipsim::read_contacts(file, remarks, options);
  });
}
