#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "sim/engine/process.hpp"
#include "sim/measures/ending.hpp"

namespace gossipsim {

/// Notices a run that comes no nearer to any of its limits, by a look every so many dispatches.
class Futility {
 public:
  /// A run that `may_end_otherwise` has a tolerance, which it could still meet.
  Futility(const Process& process, const Limits& budget, bool may_end_otherwise,
           std::uint64_t interval)
      : process_(process),
        budget_(budget),
        rests_on_counts_(budget.time == kInfinity && budget.bounds_a_count() && !may_end_otherwise),
        interval_(interval),
        next_look_(interval),
        spent_(spent()) {}

  std::uint64_t next_look() const { return next_look_; }

  /// Counts that have paused may go on after a repair, unless all links `are_gone` for good.
  std::optional<Ending> look(bool are_gone) {
    next_look_ += interval_;
    const double earlier = std::exchange(spent_, spent());
    is_stuck_ = spent_ == earlier;
    has_moved_ |= !is_stuck_;
    if (std::exchange(time_, process_.now()) == process_.now() && is_stuck_)
      return Ending::kStandstill;
    if (is_out_of_reach() && (!has_moved_ || are_gone)) return Ending::kOutOfReach;
    return std::nullopt;
  }

  /// Whether only counts could end the run, and those stood still at the last look.
  bool is_out_of_reach() const { return rests_on_counts_ && is_stuck_; }

 private:
  double spent() const {
    const Counters counted = process_.counters();
    const auto against = [](std::uint64_t count, std::uint64_t limit) {
      return limit == kUnlimited ? 0 : static_cast<double>(count);
    };
    return against(counted.updates, budget_.updates) + against(counted.messages, budget_.messages) +
           against(counted.bits, budget_.bits) + (budget_.passes < kInfinity ? counted.passes : 0);
  }

  const Process& process_;
  Limits budget_;
  bool rests_on_counts_;
  std::uint64_t interval_;
  std::uint64_t next_look_;
  double spent_;
  double time_ = 0;
  bool is_stuck_ = false;
  bool has_moved_ = false;
};

}  // namespace gossipsim
