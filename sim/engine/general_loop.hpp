#pragma once
// The event loop that defines what a run is, whatever its features. It reaches a protocol through
// virtual calls, so all share its code.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/message_queue.hpp"
#include "sim/engine/pooled_lists.hpp"
#include "sim/engine/ready_clocks.hpp"
#include "sim/engine/trace.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// Word to an agent that its neighbour on an arc has left or joined.
struct Notice {
  AgentIndex agent;
  ArcIndex arc;
  bool has_joined;
};

/// A protocol's agents, as that loop sees them.
template <class Letter>
class Handlers {
 public:
  /// These four return the rows touched in the run so far. Unless `estimate` is null, they first
  /// copy the agent's there.
  virtual std::uint64_t handle_wakeup(const Wakeup& wakeup, double* estimate) = 0;
  virtual std::uint64_t handle_message(const Letter& letter, double* estimate) = 0;
  virtual std::uint64_t handle_timer(const Timers::Timer& timer, double* estimate) = 0;
  virtual std::uint64_t handle_notice(const Notice& notice, double* estimate) = 0;

  virtual void reset(AgentIndex agent) = 0;
  /// After the world's costs have changed: once, and then for each agent if a period has begun.
  virtual void follow_costs() = 0;
  virtual void shift_value(AgentIndex agent) = 0;
  /// See Liars.
  virtual bool expose(AgentIndex agent, std::span<double> out) const = 0;
  /// For a message that nobody will handle.
  virtual void discard(const Letter& letter) = 0;
  virtual bool are_alike(const Letter& one, const Letter& other) const = 0;
  virtual Readiness readiness_of(AgentIndex agent) = 0;
  virtual bool answers_while_busy() const = 0;
  virtual void describe(const Letter& letter, double departure, TraceSink& sink) const = 0;
  virtual std::uint64_t rows_touched() const = 0;

 protected:
  ~Handlers() = default;
};

/// A message whose handler is still at work. Its letter is not yet stamped.
template <class Letter>
struct Draft {
  Letter letter;
  std::uint64_t bits;
  ArcIndex arc;
};

template <class Letter>
class GeneralLoop {
 public:
  /// All arguments must outlive it. `trace` may be null.
  static std::unique_ptr<GeneralLoop> make(World& world, MessageQueue<Letter>& queue,
                                           Handlers<Letter>& handlers, TraceSink* trace);
  virtual ~GeneralLoop() = default;

  /// Room for what the running handler sends, after so many updates in the run.
  Draft<Letter>& draft(AgentIndex sender, std::uint64_t updates) {
    if (!answering_) [[likely]]
      return outboxes_.append(sender);
    return (updates == answering_->updates ? answering_->early : answering_->late).emplace_back();
  }
  /// After the agent's on_start, which takes no time.
  virtual void has_started(AgentIndex agent) = 0;

  virtual Pause advance(const Limits& limits) = 0;
  /// Each goes on to the next event of its kind, and is all that the fast loop uses.
  virtual void ring_timer() = 0;
  virtual void apply_fault() = 0;
  /// Whether no work and no ready clock is due.
  virtual bool is_idle() const = 0;
  /// Corrects the counters for what waits or is under way.
  virtual void amend(Counters& counters) const = 0;
  virtual double last_finish() const = 0;
  virtual Backlog backlog() const = 0;
  /// Puts back the estimates of busy agents to what they were when their work began.
  virtual void hide_unfinished(AgentIndex first, std::span<double> estimates) const = 0;

  /// See Transmitters.
  virtual double clear_at(AgentIndex agent) const = 0;
  virtual double numbers_left_at(ArcIndex arc) const = 0;

 protected:
  explicit GeneralLoop(std::size_t agents) : outboxes_(agents) {}

  /// What one handler of a protocol that answers while busy sends before its first step, and after.
  struct Answer {
    std::uint64_t updates = 0;
    std::vector<Draft<Letter>> early;
    std::vector<Draft<Letter>> late;
  };

  PooledLists<Draft<Letter>> outboxes_;
  Answer* answering_ = nullptr;
};

}  // namespace gossipsim
