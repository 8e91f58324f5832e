#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sim/engine/process.hpp"

namespace gossipsim::testing {

/// Goes through a list of events, and stays idle after the last.
class ScriptedProcess final : public Process {
 public:
  struct Event {
    double time;
    double value;           ///< Of every measure, from then on.
    bool is_update = true;  ///< Else it is a message.
    double lands_at = 0;    ///< What is under way after it.
  };

  explicit ScriptedProcess(std::vector<Event> events) : events_(std::move(events)) {}

  Pause advance(const Limits& limits) override {
    while (counted_.updates < limits.updates && counted_.dispatches < limits.dispatches) {
      if (is_idle() && limits.time == kInfinity) return Pause::kIdle;
      if (is_idle() || events_[counted_.dispatches].time > limits.time) {
        last_.time = limits.time;
        return Pause::kTime;
      }
      last_ = events_[counted_.dispatches++];
      counted_.updates += last_.is_update ? 1 : 0;
    }
    return Pause::kCount;
  }

  double value() const { return last_.value; }
  double now() const override { return last_.time; }
  bool is_idle() const override { return counted_.dispatches == events_.size(); }
  Counters counters() const override { return counted_; }
  double landing_time() const override { return std::max(now(), last_.lands_at); }
  std::size_t estimates() const override { return 1; }
  void copy_estimates(AgentIndex /*first*/, std::span<double> out) override { out[0] = value(); }
  std::size_t message_bytes() const override { return 0; }

 private:
  std::vector<Event> events_;
  Event last_{0, kInfinity};
  Counters counted_;
};

}  // namespace gossipsim::testing
