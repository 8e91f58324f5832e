#pragma once

#include <cstddef>
#include <vector>

#include "sim/engine/timeline.hpp"

namespace gossipsim {

/// Who is there and who lies, as a timeline's turns go by.
class Roster {
 public:
  /// The timeline must outlive it.
  Roster(const Timeline& timeline, std::size_t agents);

  std::size_t turns() const { return turns_; }
  /// Of the last turn taken; else 0.
  double time() const { return turns_ > 0 ? timeline_.turns[turns_ - 1].time : 0; }
  /// Infinite after the last.
  double next_time() const {
    return turns_ < timeline_.turns.size() ? timeline_.turns[turns_].time : kInfinity;
  }
  const Timeline::Turn& take_turn();
  /// Takes all turns of the next instant, between which there is no epoch.
  void take_instant();

  bool is_absent(AgentIndex agent) const { return !absent_.empty() && absent_[agent]; }
  bool lies(AgentIndex agent) const { return !lying_.empty() && lying_[agent]; }
  bool counts(AgentIndex agent) const { return !is_absent(agent) && !lies(agent); }
  std::vector<AgentIndex> counted() const { return those(true); }
  std::vector<AgentIndex> left_out() const { return those(false); }

 private:
  std::vector<AgentIndex> those(bool that_count) const;

  const Timeline& timeline_;
  std::size_t agents_;
  std::size_t turns_ = 0;
  std::vector<bool> absent_;
  std::vector<bool> lying_;
};

}  // namespace gossipsim
