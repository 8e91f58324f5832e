#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/batch.hpp"
#include "sim/engine/network.hpp"
#include "sim/engine/roster.hpp"

namespace gossipsim {

/// Many things that fail and recover independently. Their spells are exponential, so one clock of
/// the total rate stands for all, and nothing is queued.
class RandomFailures {
 public:
  RandomFailures(Fault::Subject subject, std::vector<std::uint32_t> indices, const Spells& spells,
                 const Rng& rng);

  const Fault& next() const { return next_; }
  void advance();

 private:
  Batch gaps_{};
  std::size_t next_gap_ = kBatchSize;
  std::vector<std::uint32_t> indices_;  // Those that are down come first.
  std::size_t down_ = 0;
  double failure_rate_;
  double repair_rate_;
  Rng rng_;
  Fault next_;
};

/// The changes of a graph, cycle after cycle.
class LinkChanges {
 public:
  /// There are none unless the graph changes in time.
  LinkChanges(const Graph& graph, const Network& network);

  const Fault& next() const { return next_; }
  void advance();

 private:
  const Schedule* schedule_;
  const Network& network_;
  std::size_t place_ = 0;
  double cycles_ = 0;
  Fault next_{0, Fault::Subject::kPresence, 0, false};
};

/// Which links and agents are down. Each is up only while nothing holds it: chance, the script, an
/// agent's leaving, or for a link its absence from a changing graph. It also keeps the epoch.
class Faults {
 public:
  Faults(const Graph& graph, const Network& network, const Streams& streams);

  double next_time() const { return next_time_; }

  /// Applies the next fault, and returns it unless it changed nothing.
  std::optional<Fault> pop(std::uint64_t next_message);

  bool possible() const { return possible_; }
  bool is_down(AgentIndex agent) const { return !agent_holds_.empty() && agent_holds_[agent] != 0; }

  const Roster& roster() const { return roster_; }
  Epoch epoch() const { return {roster_.turns(), period_}; }
  /// Whether both its agents are present.
  bool has_both_ends(ArcIndex arc) const {
    return neighbors_.empty() || (arc_holds_[arc] & kByLeaving) == 0;
  }
  /// Of its `degree` links, those that have.
  std::uint32_t neighbors(AgentIndex agent, std::uint32_t degree) const {
    return neighbors_.empty() ? degree : neighbors_[agent];
  }

  /// In that direction.
  bool is_link_up(ArcIndex arc) const { return arc_holds_.empty() || arc_holds_[arc] == 0; }
  /// Whether the link has been down, toward the arc's source, at any moment since that message
  /// left.
  bool has_cut(ArcIndex arc, std::uint64_t message) const {
    return !first_safe_message_.empty() && message < first_safe_message_[arc];
  }
  void prefetch(ArcIndex arc) const {
    if (!first_safe_message_.empty()) __builtin_prefetch(&first_safe_message_[arc]);
  }

 private:
  enum Hold : std::uint8_t { kByChance = 1, kByScript = 2, kByAbsence = 4, kByLeaving = 8 };

  bool apply(const Fault& fault, Hold hold, std::uint64_t next_message);
  void hold_arc(ArcIndex arc, Hold hold, bool down, std::uint64_t next_message);
  Fault take_turn(std::uint64_t next_message);
  void follow_roster(AgentIndex agent, std::uint64_t next_message);
  void find_next_time();

  const Graph& graph_;
  const Network& network_;
  const std::vector<Fault>& script_;
  std::size_t next_in_script_ = 0;
  std::vector<RandomFailures> random_;
  LinkChanges changes_;
  double next_time_ = kInfinity;
  bool possible_;
  std::vector<std::uint8_t> agent_holds_;
  std::vector<std::uint8_t> arc_holds_;
  std::vector<std::uint64_t> first_safe_message_;
  Roster roster_;
  std::uint64_t period_ = 0;
  std::vector<std::uint32_t> neighbors_;  // Empty unless agents leave or join.
};

}  // namespace gossipsim
