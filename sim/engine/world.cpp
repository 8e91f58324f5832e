#include "sim/engine/world.hpp"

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
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent)
    rows += static_cast<double>(input.problem.rows(agent));
}

std::optional<Fault> World::apply_fault() {
  now = faults.next_time();
  const std::optional<Fault> fault = faults.pop(counters.messages + 1);
  if (fault) ++counters.faults;
  if (fault && open_links && fault->subject != Fault::Subject::kAgent)
    open_links->review(fault->index);
  return fault;
}

}  // namespace gossipsim
