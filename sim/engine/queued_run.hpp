#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>

#include "sim/engine/general_loop.hpp"
#include "sim/engine/message_queue.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// The part of an Engine that all protocols with one size of message share: the queue, and the fast
/// loop. That takes wake-ups and deliveries itself, and leaves all else to the GeneralLoop.
template <class Letter>
class QueuedRun : public NetworkRun, protected Handlers<Letter> {
 public:
  ~QueuedRun() override;

  bool is_idle() const final;
  double landing_time() const final;
  Backlog backlog() const final;
  Loop loop() const final { return is_fast_ ? Loop::kFast : Loop::kGeneral; }

 protected:
  QueuedRun(const RunInput& input, bool chooses_neighbors);

  /// Starts every agent.
  void begin(const RunInput& input);
  virtual void start(AgentIndex agent) = 0;

  Pause run(const Limits& limits);
  /// The fast loop through virtual calls. An engine overrides it to inline its handlers.
  virtual Pause run_fast(const Limits& limits);
  Counters counters_with(std::uint64_t unsolved_steps) const;

  template <bool kHasTimers, class Agents>
  Pause fast_loop(Agents& agents, const Limits limits) {
    const double end = std::min(limits.time, kLastTime);
    const double past_end = std::nextafter(end, kInfinity);
    double calm_until = std::min(world_.faults.next_time(), past_end);
    while (world_.is_within(limits)) {
      const double wakeup = world_.wakeups.next_time();
      const double scheduled = wakeup < calm_until ? wakeup : calm_until;
      if constexpr (kHasTimers) {
        const double due = world_.timers.next_time();
        if (due < scheduled && due < queue_.earliest(due)) {
          rare_event().ring_timer();
          continue;
        }
      }
      if (queue_.earliest(scheduled) < scheduled) {
        deliver(agents, queue_.pop());
      } else if (wakeup < calm_until) [[likely]] {
        wake(agents, world_.wakeups.pop());
      } else if (calm_until <= end) {
        rare_event().apply_fault();
        calm_until = std::min(world_.faults.next_time(), past_end);
      } else {
        return world_.pause_at(limits.time);
      }
    }
    return Pause::kCount;
  }

  /// Sends a letter on `arc`, and leaves its words to the caller.
  Letter& post(AgentIndex sender, ArcIndex arc, AgentIndex receiver, ArcIndex arc_back,
               std::uint8_t header_byte, std::uint64_t bits) {
    if (!is_fast_) [[unlikely]] {
      Letter& letter = draft(sender, arc, bits);
      letter.address(receiver, arc_back, header_byte);
      return letter;
    }
    const Channel::Fate fate = world_.dispatch(world_.channel.transmit(arc, world_.now), bits);
    Letter& letter = queue_.add(fate.arrival, world_.now);
    letter.address(receiver, arc_back, header_byte);
    letter.stamp(fate.arrival, world_.counters.messages, fate.lost);
    return letter;
  }

  MessageQueue<Letter> queue_;
  bool is_fast_ = true;
  std::unique_ptr<GeneralLoop<Letter>> general_;  // The fast loop makes it only at need.

 private:
  void wake(auto& agents, const Wakeup& wakeup) {
    ++world_.counters.dispatches;
    world_.now = wakeup.time;
    if (world_.faults.is_down(wakeup.agent)) [[unlikely]]
      return;
    ++world_.counters.wakeups;
    agents.handle_wakeup(wakeup, nullptr);
  }

  void deliver(auto& agents, const Letter& letter) {
    ++world_.counters.dispatches;
    world_.now = letter.time;
    if (world_.loses(letter)) [[unlikely]] {
      ++world_.counters.lost;
      agents.discard(letter);
    } else {
      ++world_.counters.delivered;
      agents.handle_message(letter, nullptr);
    }
  }

  /// Counts a turn that the fast loop leaves to the general one.
  [[gnu::noinline]] GeneralLoop<Letter>& rare_event();
  [[gnu::noinline]] Letter& draft(AgentIndex sender, ArcIndex arc, std::uint64_t bits);
  [[gnu::cold, gnu::noinline]] void make_general_loop(TraceSink* trace);
};

extern template class QueuedRun<Envelope<1>>;
extern template class QueuedRun<Envelope<2>>;
extern template class QueuedRun<Envelope<3>>;

}  // namespace gossipsim
