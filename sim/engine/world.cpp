#include "sim/engine/world.hpp"

namespace gossipsim {

World::World(const Graph& its_graph, const Network& its_network, const Problem& problem,
             const Parts& its_parts, const Streams& its_streams, bool with_neighbors)
    : channel(its_graph, its_network, its_streams),
      graph(its_graph),
      network(its_network),
      parts(its_parts),
      streams(its_streams),
      wakeups(graph, network, streams, with_neighbors && !OpenLinks::are_needed(graph, network)),
      faults(graph, network, streams),
      barrier(graph.agents()),
      dimension(problem.dimension()),
      chooses_neighbors(with_neighbors) {
  if (OpenLinks::are_needed(graph, network)) open_links.emplace(graph, network, faults, streams);
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent)
    rows += static_cast<double>(problem.rows(agent));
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
