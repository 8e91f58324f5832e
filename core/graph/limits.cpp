#include "core/graph/limits.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace gossipsim {

void check_graph_size(double agents, double edges) {
  if (agents > kMaxAgents) {
    throw InputError(fmt::format("{:.0f} agents is past the limit of {}", agents, kMaxAgents));
  }
  if (edges > kMaxEdges) {
    throw InputError(fmt::format("{:.0f} edges is past the limit of {}", edges, kMaxEdges));
  }
}

}  // namespace gossipsim
