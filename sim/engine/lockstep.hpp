#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/engine/time_lattice.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// A run in rounds whose order of events is known: at each tick all agents wake in turn and send on
/// all their links, and all of that arrives before the next. So messages are counted but never
/// queued. It pauses where the queue's loops would, and with their counters.
class Lockstep : public NetworkRun {
 public:
  Pause advance(const Limits& limits) final;
  bool is_idle() const final;
  Counters counters() const final;
  double landing_time() const final;
  Loop loop() const final { return Loop::kLockstep; }

 protected:
  /// Every message has that many vectors. With 0 they vary, and `step` counts their bits.
  Lockstep(const RunInput& input, std::size_t vectors);

  /// Takes agents from `first` through the round after `round`, until `end` or until there are that
  /// many updates. Returns the agent that is next.
  virtual AgentIndex step(AgentIndex first, AgentIndex end, std::uint64_t round,
                          std::uint64_t updates) = 0;
  virtual std::uint64_t rows_touched() const = 0;
  virtual std::uint64_t unsolved_steps() const = 0;
  void count_sent(std::uint64_t messages);

 private:
  bool is_within(const Limits& limits) const;
  double tick_time() const { return period_.time_of(static_cast<double>(rounds_ + 1)); }
  AgentIndex end_within(const Limits& limits) const;
  void wake(const Limits& limits);

  TimeLattice period_;
  bool has_one_size_;
  std::uint64_t bits_of_message_;
  std::uint64_t rounds_ = 0;  // That all agents have done.
  AgentIndex next_ = 0;
};

}  // namespace gossipsim
