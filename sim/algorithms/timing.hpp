#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "sim/algorithms/model.hpp"

namespace gossipsim {

/// Of the time, for what may fail at random.
inline double up_share(const std::optional<Spells>& spells) {
  return spells ? 1 - spells->down_share() : 1;
}

/// Whether news is never stale: messages and steps take no time, and nothing is lost.
inline bool has_fresh_news(const Model& model) {
  return supported::kFreshNews.covers(model.features());
}

/// What can be said before a run of each agent's pace and each link's quality. Steps and time-outs
/// are settled from it.
class Timing {
 public:
  /// The model must outlive it. `vectors` are those of a usual message.
  explicit Timing(const Model& model, std::size_t vectors = 1);

  /// The mean time of a step, or of all its local steps. By row, a step reads one batch or all
  /// rows.
  double step_time(AgentIndex agent) const;
  /// Mean wake-ups per unit of time, if each leads to one step and nothing else does.
  double rate(AgentIndex agent) const { return rates_[rates_.size() == 1 ? 0 : agent]; }
  double greatest_rate() const;
  double mean_rate() const;
  /// Of the agents that wake at all; 0 if none does.
  double least_rate() const;

  const DelayLaw& delay_law(ArcIndex arc) const;
  /// The link's own, whatever the uplink.
  double bandwidth(ArcIndex arc) const;
  double sending_time(ArcIndex arc, std::uint64_t bits) const;
  double sending_time(ArcIndex arc) const { return sending_time(arc, bits_); }
  /// A message's mean time on its way once it has left, with its wait for others under `fifo`.
  double flight(ArcIndex arc) const;
  double delay(ArcIndex arc) const { return sending_time(arc) + flight(arc); }
  double round_trip(ArcIndex arc) const { return delay(arc) + delay(graph_.reverse(arc)); }
  const LossLaw& loss_law(ArcIndex arc) const;
  /// The share of messages that the channel drops.
  double loss(ArcIndex arc) const;
  /// The mean time for which losses, failures and absence have held back its sender's news.
  double silence(ArcIndex arc) const;
  /// The chance, roughly, that a link which is there stays until a message has crossed it.
  double chance_to_outlast(ArcIndex arc) const;
  /// Whether a message can fail to reach that inbox, for any reason.
  bool can_lose(ArcIndex arc) const;

  /// How often an arc's source wakes until it has a reply, plus 1 where agents can wake together.
  /// It is 0 where exchanges cannot overlap.
  double lag(ArcIndex arc) const;

 private:
  const LinkOverride* override_of(ArcIndex arc) const;
  void read_script();
  double working_rate(AgentIndex agent) const;
  double scripted_lag(AgentIndex agent, double span) const;

  const Graph& graph_;
  const Network& network_;
  const Problem* problem_;
  const MethodOptions& options_;
  std::uint64_t bits_;
  std::vector<double> rates_;
  std::unordered_map<ArcIndex, const LinkOverride*> overrides_;
  std::unordered_set<ArcIndex> cut_links_;
  std::unordered_set<ArcIndex> losing_arcs_;  // By `network.messages`.
  std::unordered_set<AgentIndex> crashed_agents_;
  std::vector<std::vector<double>> scripted_times_;  // Per agent.
  double least_scripted_gap_ = kInfinity;
};

}  // namespace gossipsim
