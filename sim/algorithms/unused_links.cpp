#include "sim/algorithms/unused_links.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/engine/neighbor_picker.hpp"

namespace gossipsim {

void require_every_link(const Setup& setup) {
  constexpr double kHardlyEver = 0.01;
  if (!setup.model().fastest) return;
  const Graph& graph = setup.graph();
  const std::vector<double> shares = shares_by_arc(graph, setup.model().network);
  const auto of_even_share = [&](ArcIndex arc) {
    return shares[arc] * graph.degree(graph.source(arc));
  };
  double least = 1;
  ArcIndex rarest = 0;
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const double use = (of_even_share(arc) + of_even_share(graph.reverse(arc))) / 2;
    if (use < least) rarest = arc;
    least = std::min(least, use);
  }
  if (least >= kHardlyEver) return;
  const std::string complaint = fmt::format(
      "{} needs every link, but fastest {} uses the one between {} and {}; give it a floor, as in "
      "neighbor_selection: {{type: fastest, floor: 0.2}}",
      setup["type"].text, least > 0 ? "hardly" : "never", quote(graph.id(graph.source(rarest))),
      quote(graph.id(graph.target(rarest))));
  least > 0 ? setup.warn(complaint) : setup.refuse(complaint);
}

}  // namespace gossipsim
