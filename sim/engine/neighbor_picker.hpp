#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/alias_table.hpp"
#include "sim/engine/clocks.hpp"

namespace gossipsim {

/// An agent chooses among its arcs in proportion to this.
double selection_weight(const Graph& graph, const Network& network, ArcIndex arc);

/// For each arc of `agent`, the share of its wake-ups that choose that arc.
std::vector<double> selection_shares(const Graph& graph, const Network& network, AgentIndex agent);

/// The same for all arcs of the graph. If that changes in time, a choice counts only while its link
/// is present.
std::vector<double> shares_by_arc(const Graph& graph, const Network& network);
/// q_v P_vw for each arc. The clocks must have rates.
std::vector<double> activation_rates(const Graph& graph, const Network& network);

/// Chooses the neighbour that a waking agent turns to.
class NeighborPicker {
 public:
  NeighborPicker(const Graph& graph, const Network& network, const Rng& rng);

  /// Fills in the arcs that a script has not fixed. An agent with no neighbour keeps kNoArc.
  void choose(WakeupBatch& batch);
  ArcIndex choose(AgentIndex agent);

 private:
  std::uint32_t choose_link(AgentIndex agent, Rng& rng);

  const Graph& graph_;
  Selection selection_;
  Rng rng_;
  std::vector<std::uint32_t> next_in_turn_;  // Per agent.
  std::vector<AliasEntry> tables_;           // Per arc.
};

}  // namespace gossipsim
