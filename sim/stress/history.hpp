#pragma once
// What befell a run, and the same as a script.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/stress/lab.hpp"

namespace gossipsim::stress {

struct History {
  struct Message {
    TraceEvent sending;
    std::uint64_t number;  ///< In its direction, from 1.
    double delay = 0;
    std::string description;
    std::optional<TraceEvent> end;  ///< Its delivery or loss.

    bool is_lost() const { return end && end->kind == TraceEvent::Kind::kLose; }
  };

  std::vector<Message> messages;
  std::vector<TraceEvent> outages;  ///< Failures and repairs.
  /// The peer of each is where its first message went, if it sent any.
  std::vector<TraceEvent> wakeups;
  std::optional<TraceEvent> last;  ///< Of the events that a handler is called for.
  double end = 0;

  /// Null if the run never sent it.
  const Message* sent_as(const ScriptedMessage& scripted, const Graph& graph) const;
};

/// Runs until that time or an exception. Beyond `most_kept` messages it ends, unless it is to go on
/// `to_the_end`, for `last` alone.
History history_of(const Specimen& specimen, const OwnCode& code, double until,
                   std::size_t most_kept, bool to_the_end = false);

/// An entry of `network.messages` that gives the message its fate again.
Node fate_of(const History::Message& message, const Graph& graph, bool is_lost);

/// The scenario with those losses and failures in place of its random ones, and none after them.
/// `with_delays` does the same to its delays.
Node scripted(const Specimen& specimen, const History& history, bool with_delays);

}  // namespace gossipsim::stress
