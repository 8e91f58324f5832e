#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/support/types.hpp"

namespace gossipsim {

inline constexpr AgentIndex kNoAgent = ~AgentIndex{0};

struct TraceEvent {
  enum class Kind {
    kWake,
    kSend,
    kDeliver,
    kLose,
    kLinkDown,
    kLinkUp,
    kAgentDown,
    kAgentUp,
    kTimer,
    kBusy,
    kDone,
    kAbandon,     ///< A reset ends the work.
    kWait,        ///< A message finds its receiver busy.
    kQueue,       ///< A message finds its link or uplink taken.
    kTransmit,    ///< Its turn has come.
    kLinkAbsent,  ///< From a changing graph.
    kLinkPresent,
    kLeave,
    kJoin,
    kLie,       ///< An attacker begins to.
    kNewCosts,  ///< It has no agent.
    kNotice     ///< An agent hears that its peer has left or joined.
  };

  double time;
  Kind kind;
  AgentIndex agent;  ///< Where it happens: a message's sender at first, then its receiver.
  AgentIndex peer = kNoAgent;
  std::uint64_t message = 0;  ///< Messages are numbered from 1, in the order sent.

  bool operator==(const TraceEvent&) const = default;
};

inline std::string_view name_of(TraceEvent::Kind kind) {
  constexpr std::array kNames{
      "wake",        "send",     "deliver",   "lose",        "link_down",    "link_up",
      "agent_down",  "agent_up", "timer",     "busy",        "done",         "abandon",
      "wait",        "queue",    "transmit",  "link_absent", "link_present", "agent_leaves",
      "agent_joins", "attack",   "new_costs", "notice"};
  return kNames.at(static_cast<std::size_t>(kind));
}

class TraceSink {
 public:
  virtual ~TraceSink() = default;
  virtual void record(const TraceEvent& event) = 0;

  /// A run goes on past its end to see whether its error holds. `mark` is called where it may end,
  /// and `rewind` if it did end at the last mark: what was recorded since is then no part of it.
  virtual void mark() {}
  virtual void rewind() {}
  /// After the run. Only then does what was recorded count as written.
  virtual void close() {}

  /// If this is true, each send is followed by the times at which the message sets out and
  /// arrives, what it is, and the first vector in it.
  virtual bool wants_contents() const { return false; }
  virtual void record_contents(double /*departure*/, double /*arrival*/,
                               const std::string& /*description*/,
                               std::span<const double> /*values*/) {}
};

}  // namespace gossipsim
