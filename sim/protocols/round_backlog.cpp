#include "sim/protocols/round_backlog.hpp"

#include <algorithm>
#include <numeric>

#include "core/graph/search.hpp"
#include "sim/algorithms/timing.hpp"

namespace gossipsim {

RoundBacklog::RoundBacklog(const Setup& setup)
    : plan_(setup.model()), by_arc_(setup.graph().arcs()), by_agent_(setup.graph().agents(), 1) {
  const Graph& graph = setup.graph();
  const Timing timing(setup.model());
  const bool resends_always = setup["resend"].text == "always";
  const bool has_barrier = setup["barrier"].boolean();
  // A way back by the first agent is not the shortest, but it takes two searches in all.
  const SearchTree from_first = breadth_first(graph, 0, Heading::kForward);
  const SearchTree to_first = breadth_first(graph, 0, Heading::kBackward);
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    if (!graph.carries(arc) || !(resends_always || timing.can_lose(arc))) continue;
    const AgentIndex sender = graph.source(arc);
    const std::uint64_t hops_back =
        graph.carries(graph.reverse(arc))
            ? 1
            : to_first.hops[graph.target(arc)] + from_first.hops[sender];
    by_arc_[arc] = has_barrier ? 1 : hops_back * plan_.period() + 1;
    by_agent_[sender] = std::max(by_agent_[sender], by_arc_[arc]);
  }
}

double RoundBacklog::kept_by_all() const {
  return std::accumulate(by_agent_.begin(), by_agent_.end(), 0.0);
}

}  // namespace gossipsim
