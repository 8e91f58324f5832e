#include "sim/engine/open_links.hpp"

#include <algorithm>

#include "sim/engine/neighbor_picker.hpp"

namespace gossipsim {

OpenLinks::OpenLinks(const Graph& graph, const Network& network, const Faults& faults,
                     const Streams& streams)
    : graph_(graph),
      network_(network),
      faults_(faults),
      rng_(streams.open(Purpose::kNeighbors)),
      arcs_(graph.arcs()),
      counts_(graph.agents()),
      next_in_turn_(network.selection == Selection::kRoundRobin ? graph.agents() : 0) {
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) list_if_open(arc);
}

void OpenLinks::review(ArcIndex arc) {
  list_if_open(arc);
  list_if_open(graph_.reverse(arc));
}

void OpenLinks::list_if_open(ArcIndex arc) {
  const AgentIndex agent = graph_.source(arc);
  ArcIndex* const first = arcs_.data() + graph_.first_arc(agent);
  ArcIndex* const last = first + counts_[agent];
  ArcIndex* const place = std::lower_bound(first, last, arc);
  const bool is_listed = place != last && *place == arc;
  if (is_listed == is_open(arc)) return;
  if (is_listed) {
    std::copy(place + 1, last, place);
    --counts_[agent];
  } else {
    std::copy_backward(place, last, last + 1);
    *place = arc;
    ++counts_[agent];
  }
}

ArcIndex OpenLinks::choose(AgentIndex agent) {
  const std::span<const ArcIndex> open = of(agent);
  if (open.empty()) {
    for (ArcIndex arc = graph_.first_arc(agent); arc < graph_.end_arc(agent); ++arc) {
      if (graph_.carries(arc)) return arc;
    }
    return kNoArc;
  }
  if (network_.selection == Selection::kUniform) return open[rng_.below(open.size())];
  if (network_.selection != Selection::kRoundRobin) return choose_by_weight(open, rng_.uniform());
  const auto next = std::lower_bound(open.begin(), open.end(), next_in_turn_[agent]);
  const ArcIndex chosen = next != open.end() ? *next : open.front();
  next_in_turn_[agent] = chosen + 1;
  return chosen;
}

ArcIndex OpenLinks::choose_by_weight(std::span<const ArcIndex> open, double share) const {
  double total = 0;
  for (const ArcIndex arc : open) total += selection_weight(graph_, network_, arc);
  double left = share * total;
  for (const ArcIndex arc : open) {
    left -= selection_weight(graph_, network_, arc);
    if (left < 0) return arc;
  }
  return open.back();
}

}  // namespace gossipsim
