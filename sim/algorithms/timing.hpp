#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

/// What can be said before a run of each agent's pace and each link's quality. Steps and time-outs
/// are settled from it.
class Timing {
 public:
  /// Both must outlive it.
  Timing(const Graph& graph, const Network& network);

  /// Mean wake-ups per unit of time.
  double rate(AgentIndex agent) const { return rates_[rates_.size() == 1 ? 0 : agent]; }
  double greatest_rate() const;
  /// Of the agents that wake at all; 0 if none does.
  double least_rate() const;

  const DelayLaw& delay_law(ArcIndex arc) const;
  /// The mean time that a message takes, with its wait behind earlier ones under `fifo`.
  double delay(ArcIndex arc) const;
  double round_trip(ArcIndex arc) const { return delay(arc) + delay(graph_.reverse(arc)); }
  /// The share of messages that the channel drops.
  double loss(ArcIndex arc) const;
  /// Whether a message can fail to arrive there, for any reason.
  bool can_lose(ArcIndex arc) const;

  /// How often an arc's source wakes during a round trip, plus 1 where agents can wake together.
  /// It is 0 where exchanges cannot overlap.
  double lag(ArcIndex arc) const;

 private:
  const LinkOverride* override_of(ArcIndex arc) const;
  void read_script();
  double scripted_lag(AgentIndex agent, double span) const;

  const Graph& graph_;
  const Network& network_;
  std::vector<double> rates_;
  std::unordered_map<ArcIndex, const LinkOverride*> overrides_;
  std::unordered_set<ArcIndex> cut_links_;
  std::unordered_set<AgentIndex> crashed_agents_;
  std::vector<std::vector<double>> scripted_times_;  // Per agent.
  double least_scripted_gap_ = kInfinity;
};

}  // namespace gossipsim
