#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <variant>

#include "core/support/types.hpp"
#include "sim/engine/timeline.hpp"

namespace gossipsim {

inline constexpr std::uint64_t kUnlimited = ~std::uint64_t{0};

struct Counters {
  std::uint64_t updates = 0;
  std::uint64_t messages = 0;
  std::uint64_t wakeups = 0;
  std::uint64_t delivered = 0;
  std::uint64_t lost = 0;
  std::uint64_t in_flight = 0;  ///< Those that wait for a link or a busy agent too.
  std::uint64_t faults = 0;     ///< Failures, repairs and new epochs.
  std::uint64_t timers = 0;     ///< Those that went off.
  std::uint64_t finishes = 0;   ///< Ends of work.
  /// Turns of the event loop: events, and also losses and the wake-ups that down agents miss.
  std::uint64_t dispatches = 0;
  std::uint64_t unsolved_steps = 0;  ///< Proximal steps whose inner solve gave up.
  std::uint64_t bits = 0;
  double passes = 0;
  double busy =
      0;  ///< The agents' share of time at work; not a number where there is none to give.

  std::uint64_t events() const { return wakeups + delivered + faults + timers + finishes; }
};

struct Limits {
  double time = kInfinity;  ///< Inclusive.
  std::uint64_t updates = kUnlimited;
  std::uint64_t messages = kUnlimited;
  std::uint64_t dispatches = kUnlimited;
  std::uint64_t bits = kUnlimited;
  double passes = kInfinity;

  bool bounds_bits_or_passes() const { return bits != kUnlimited || passes < kInfinity; }
  bool bounds_a_count() const {
    return updates != kUnlimited || messages != kUnlimited || bounds_bits_or_passes();
  }
};

/// Where messages come faster than they can be dealt with.
enum class Backlog { kNone, kAtLink, kAtAgent };

/// What a key affects only if the method asks its agent for it.
enum class Service { kGradient, kProx, kDescent, kMixingWeight, kStart, kLinksOfRound, kAggregate };

/// How a run is computed. The general loop defines the results, and the others are shortcuts.
enum class Loop { kGeneral, kFast, kLockstep };

enum class Pause {
  kTime,   ///< Everything up to the time limit has happened.
  kCount,  ///< A counter has reached its limit.
  kIdle,   ///< There is no time limit, and nothing more will ever happen.
};

namespace api {
class Protocol;
class RoundProtocol;
}  // namespace api

/// What an agent is, in a user's method.
using UserObject = std::variant<std::monostate, const api::Protocol*, const api::RoundProtocol*>;

/// One run of one algorithm. Pausing it, at any limits, never changes its course.
class Process {
 public:
  virtual ~Process() = default;

  virtual Pause advance(const Limits& limits) = 0;
  virtual double now() const = 0;
  /// Whether nothing more will ever happen.
  virtual bool is_idle() const = 0;
  virtual Counters counters() const = 0;
  /// By when the steps now under way will be done, and every message now in flight will have
  /// landed, but for those that the channel drops.
  virtual double landing_time() const { return now(); }
  virtual Backlog backlog() const { return Backlog::kNone; }
  virtual Loop loop() const { return Loop::kGeneral; }
  /// Kept only for a user's method.
  virtual bool has_used(Service /*service*/) const { return false; }

  virtual Epoch epoch() const { return {}; }
  /// The agents' costs in it; null while they are those of the model.
  virtual std::shared_ptr<const Problem> changed_costs() const { return nullptr; }

  virtual UserObject user_object(AgentIndex /*agent*/) const { return {}; }

  /// One for each agent, batch or coordinate.
  virtual std::uint64_t updates_per_pass() const { return estimates(); }
  /// A one-machine solver's own variable, from which its estimate is made.
  virtual std::span<const double> iterate() const { return {}; }

  /// How many estimates of the minimizer there are: one per agent.
  virtual std::size_t estimates() const = 0;
  /// Then they are all the server's, and change together.
  virtual bool has_server() const { return false; }
  /// Fills `out` with whole estimates, starting from that of agent `first`.
  virtual void copy_estimates(AgentIndex first, std::span<double> out) = 0;

  /// The memory that one message in flight takes, at most, going by those sent so far.
  virtual std::size_t message_bytes() const = 0;
};

}  // namespace gossipsim
