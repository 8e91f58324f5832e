#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "core/support/types.hpp"

namespace gossipsim {

/// The timers that agents have set, at most one for each agent and tag.
class Timers {
 public:
  struct Timer {
    AgentIndex agent;
    int tag;
  };

  /// Replaces that timer, if it is set. Timers of one instant go off in the order set.
  void set(const Timer& timer, double time);
  void cancel(AgentIndex agent, int tag);
  void cancel_all(AgentIndex agent);

  double next_time() const { return next_time_; }
  Timer pop();

  /// Keeps a timer that came due while its agent was down or busy, until `resume`.
  void suspend(const Timer& timer) { set(timer, kInfinity); }
  void resume(AgentIndex agent, double now) {
    if (has_suspended_) set_suspended(agent, now);
  }

 private:
  void set_suspended(AgentIndex agent, double now);
  void review();

  using Due = std::pair<double, std::uint64_t>;

  std::map<Due, Timer> queue_;
  std::map<std::pair<AgentIndex, int>, Due> due_;
  std::uint64_t set_so_far_ = 0;
  double next_time_ = kInfinity;
  bool has_suspended_ = false;
};

}  // namespace gossipsim
