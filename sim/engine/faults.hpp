#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/batch.hpp"
#include "sim/engine/network.hpp"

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

/// Which links and agents are down. Each is up only while neither chance nor the script holds it.
class Faults {
 public:
  Faults(const Graph& graph, const Network& network, const Streams& streams);

  double next_time() const { return next_time_; }

  /// Applies the next fault, and returns it unless it changed nothing.
  std::optional<Fault> pop(std::uint64_t next_message);

  bool possible() const { return possible_; }
  bool is_down(AgentIndex agent) const { return !agent_holds_.empty() && agent_holds_[agent] != 0; }

  /// Whether the link has been down at any moment since that message left.
  bool has_cut(ArcIndex arc, std::uint64_t message) const {
    return !first_safe_message_.empty() && message < first_safe_message_[arc];
  }
  void prefetch(ArcIndex arc) const {
    if (!first_safe_message_.empty()) __builtin_prefetch(&first_safe_message_[arc]);
  }

 private:
  enum Hold : std::uint8_t { kByChance = 1, kByScript = 2 };

  bool apply(const Fault& fault, Hold hold, std::uint64_t next_message);
  void find_next_time();

  const Graph& graph_;
  const std::vector<Fault>& script_;
  std::size_t next_in_script_ = 0;
  std::vector<RandomFailures> random_;
  double next_time_ = kInfinity;
  bool possible_;
  std::vector<std::uint8_t> agent_holds_;
  std::vector<std::uint8_t> link_holds_;
  std::vector<std::uint64_t> first_safe_message_;
};

}  // namespace gossipsim
