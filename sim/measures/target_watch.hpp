#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "sim/engine/process.hpp"
#include "sim/measures/target.hpp"

namespace gossipsim {

/// When a run has reached what it was to.
struct TargetRule {
  std::vector<Target> targets;  ///< Any one of them ends the run.
  /// A met target must stay so until what is under way has landed, and for a further `hold` times
  /// the time so far. Without `waits`, the first dip counts.
  bool waits = true;
  double hold = 0;
  double not_before = 0;  ///< Until then, it is not settled who counts.
  /// It ends no run, and is reached only if it is met from some time to the end.
  bool must_last = false;
  /// A gap below this shows the reference optimum to be wrong. Nothing that needs it is met then.
  double least_gap = -kInfinity;
  bool is_reference_wrong = false;
};

/// Follows one process, and says when it has reached a target. It never advances the process.
class TargetWatch {
 public:
  struct Hooks {
    /// A measure's present value. Any value worse than a finite limit will do for one that is.
    std::function<double(const Column&, double limit)> read;
    /// If the wait that now begins is seen through, the run ended at this moment.
    std::function<void()> on_wait;
    /// Puts a time on the network's lattice.
    std::function<double(double)> snap;
    /// If not, a look that can be done without is left out.
    std::function<bool()> can_afford_look = [] { return true; };
    /// A target that must last has just been met, or lost.
    std::function<void()> on_turn = {};
  };

  /// While it waits, it looks every so many dispatches, since a message can move x without an
  /// update.
  TargetWatch(const Process& process, TargetRule rule, std::uint64_t look_interval, Hooks hooks);

  /// At each check of the run. Returns a target that is met and needs no wait.
  std::optional<Ending> check();
  /// After each pause of the process. Returns a target whose wait is over.
  std::optional<Ending> after(Pause pause);
  /// For a run that something else has ended: a target that is met and needs no wait.
  std::optional<Ending> at_end();

  bool is_waiting() const { return wait_.has_value(); }
  /// Makes the process pause where this must look.
  void narrow(Limits& limits) const;
  bool is_met(const Target& target);
  bool is_reference_wrong() const { return rule_.is_reference_wrong; }

 private:
  struct Wait {
    const Target* target;
    double until;
    std::uint64_t next_look;
  };

  /// As `is_met`, but it reads no gap for the sake of doubt, which would cost a pass at every look.
  bool is_within(const Target& target);
  const Target* first_met();
  bool needs_no_wait() const;
  std::uint64_t next_look() const { return process_.counters().dispatches + look_interval_; }

  const Process& process_;
  TargetRule rule_;
  std::uint64_t look_interval_;
  Hooks hooks_;
  Column gap_ = known_column("gap");
  std::optional<Wait> wait_;
  bool is_lasting_ = false;
};

}  // namespace gossipsim
