#include "core/graph/diameter.hpp"

#include <algorithm>
#include <cstddef>

#include "core/graph/search.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {

Diameter diameter(const Graph& graph, double budget) {
  constexpr std::size_t kSweeps = 4;
  Diameter found{0,
                 static_cast<double>(graph.agents()) * static_cast<double>(graph.arcs()) <= budget};
  AgentIndex root = 0;
  for (std::size_t search = 0; search < (found.exact ? graph.agents() : kSweeps); ++search) {
    checkpoint();
    const SearchTree tree = breadth_first(graph, root, Heading::kForward);
    found.hops = std::max(found.hops, tree.hops[tree.order.back()]);
    root = found.exact ? root + 1 : tree.order.back();
  }
  return found;
}

}  // namespace gossipsim
