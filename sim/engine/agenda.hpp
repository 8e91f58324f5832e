#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "sim/engine/message_queue.hpp"

namespace gossipsim {

/// Moments that concern one agent each, in order of time and then of booking. An entry is never
/// removed: its owner withdraws it by forgetting the ticket.
class Agenda {
 public:
  using Ticket = std::uint64_t;
  static constexpr Ticket kNoTicket = 0;

  struct Entry {
    double time;
    AgentIndex agent;
    Ticket ticket;
  };

  bool is_empty() const { return queue_.size() == 0; }

  Ticket book(AgentIndex agent, double time, double now) {
    ++last_ticket_;
    queue_.add(time, now) = {time, last_ticket_, agent, 0, {}};
    return last_ticket_;
  }

  /// As for a MessageQueue, but an empty one stays put: what comes next may be due long before.
  double earliest(double horizon) { return is_empty() ? kInfinity : queue_.earliest(horizon); }
  Entry pop() {
    const Slip slip = queue_.pop();
    return {slip.time, slip.arc, slip.id};
  }
  std::optional<AgentIndex> ahead(std::size_t distance) const {
    const Slip* soon = queue_.ahead(distance);
    return soon != nullptr ? std::optional(soon->arc) : std::nullopt;
  }

 private:
  using Slip = Envelope<1>;  // A size whose queue is compiled anyway.

  MessageQueue<Slip> queue_;
  Ticket last_ticket_ = kNoTicket;
};

}  // namespace gossipsim
