#include "core/graph/limits.hpp"

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {

void check_graph_size(double agents, double edges) {
  if (agents > kMaxAgents) {
    throw InputError(fmt::format("{:.0f} agents is past the limit of {}", agents, kMaxAgents));
  }
  if (edges > kMaxEdges) {
    throw InputError(fmt::format("{:.0f} edges is past the limit of {}", edges, kMaxEdges));
  }
  // The draft and the graph exist side by side, and the least of runs adds a clock and a state.
  constexpr double kBytesPerAgent = 64;
  constexpr double kBytesPerEdge = 32;
  check_memory(kBytesPerAgent * agents + kBytesPerEdge * edges, "this graph");
}

}  // namespace gossipsim
