#include "sim/engine/world.hpp"

#include <utility>

namespace gossipsim {

World::World(const RunInput& input, bool with_neighbors)
    : channel(input.graph, input.network, input.streams),
      graph(input.graph),
      network(input.network),
      options(input.options),
      streams(input.streams),
      wakeups(graph, network, streams, with_neighbors && !OpenLinks::are_needed(graph, network)),
      faults(graph, network, streams),
      barrier(graph.agents()),
      dimension(input.problem.dimension()),
      chooses_neighbors(with_neighbors),
      rng(streams.open(Purpose::kAlgorithm)) {
  if (OpenLinks::are_needed(graph, network)) open_links.emplace(graph, network, faults, streams);
  rows = static_cast<double>(input.problem.all_rows());
  const Timeline& timeline = network.timeline;
  if (timeline.changes_costs()) costs_ = timeline.open_costs(streams, false);
  if (timeline.adversary && timeline.adversary->from == 0) flip_labels();
}

void World::flip_labels() {
  if (network.timeline.adversary->lie || std::exchange(is_flipped_, true)) return;
  costs_ = network.timeline.open_costs(streams, true);
  changed_costs = costs_(faults.epoch().period);
}

std::optional<Fault> World::apply_fault() {
  now = faults.next_time();
  const std::optional<Fault> fault = faults.pop(counters.messages + 1);
  if (!fault) return fault;
  ++counters.faults;
  using enum Fault::Subject;
  if (fault->subject == kCosts) changed_costs = costs_(faults.epoch().period);
  if (fault->subject == kHonesty) flip_labels();
  if (!open_links) return fault;
  if (fault->subject == kLink || fault->subject == kPresence) open_links->review(fault->index);
  if (fault->subject == kMember) {
    for (ArcIndex arc = graph.first_arc(fault->index); arc < graph.end_arc(fault->index); ++arc)
      open_links->review(arc);
  }
  return fault;
}

}  // namespace gossipsim
