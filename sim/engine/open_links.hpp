#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "sim/engine/faults.hpp"

namespace gossipsim {

/// The arcs on which agents send: those that lead out to an agent that is present, and if agents
/// are aware, only while they are up. No work here grows with the links that are closed.
class OpenLinks {
 public:
  /// Otherwise every arc is always open.
  static bool are_needed(const Graph& graph, const Network& network) {
    return graph.is_directed() || network.aware || network.timeline.changes_members();
  }

  /// All three must outlive it.
  OpenLinks(const Graph& graph, const Network& network, const Faults& faults,
            const Streams& streams);

  bool is_open(ArcIndex arc) const {
    return graph_.carries(arc) &&
           (network_.aware ? faults_.is_link_up(arc) : faults_.has_both_ends(arc));
  }
  /// In order.
  std::span<const ArcIndex> of(AgentIndex agent) const {
    return {arcs_.data() + graph_.first_arc(agent), counts_[agent]};
  }

  /// After a link has failed, been repaired, come or gone.
  void review(ArcIndex arc);

  /// By `neighbor_selection`, among the open ones. If there is none, some arc that leads out, on
  /// which nothing will be sent.
  ArcIndex choose(AgentIndex agent);

 private:
  void list_if_open(ArcIndex arc);
  ArcIndex choose_by_weight(std::span<const ArcIndex> open, double share) const;

  const Graph& graph_;
  const Network& network_;
  const Faults& faults_;
  Rng rng_;
  std::vector<ArcIndex> arcs_;  // Each agent's, from the place of its first arc.
  std::vector<std::uint32_t> counts_;
  std::vector<ArcIndex> next_in_turn_;
};

}  // namespace gossipsim
