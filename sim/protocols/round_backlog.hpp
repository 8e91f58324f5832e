#pragma once

#include <cstdint>
#include <vector>

#include "sim/algorithms/algorithm.hpp"
#include "sim/algorithms/round_plan.hpp"

namespace gossipsim {

/// A plan, and how far behind its senders a receiver can be. An agent is held back only by those
/// that it hears, so it can lead its receiver by as many rounds as news takes to come back.
class RoundBacklog {
 public:
  explicit RoundBacklog(const Setup& setup);

  const RoundPlan& plan() const { return plan_; }
  /// How many of its source's last rounds an arc's target may lack; 0 if none is ever sent again.
  std::uint64_t on(ArcIndex arc) const { return by_arc_[arc]; }
  /// The most on any of its arcs, and at least 1.
  std::uint64_t kept_by(AgentIndex agent) const { return by_agent_[agent]; }
  double kept_by_all() const;

 private:
  RoundPlan plan_;
  std::vector<std::uint64_t> by_arc_;
  std::vector<std::uint64_t> by_agent_;
};

}  // namespace gossipsim
