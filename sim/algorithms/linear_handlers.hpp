#pragma once

#include <any>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "core/support/types.hpp"
#include "sim/algorithms/linear_form.hpp"

namespace gossipsim {

/// A protocol's own handlers on linear forms, for the exact theory. Costs are ½ a_v (x − c_v)², and
/// c_v is the unknown v. An agent's `Entries` are the vectors of its state and then of its links.
class LinearHandlers {
 public:
  using Entries = std::vector<LinearForm>;
  struct Message {
    ArcIndex arc;  ///< The sender's.
    std::any header;
    std::vector<LinearForm> vectors;
  };
  using Sent = std::vector<Message>;

  virtual ~LinearHandlers() = default;

  virtual bool chooses_neighbor() const = 0;
  /// As they are at time 0.
  virtual Entries start(AgentIndex agent) const = 0;
  /// These two change only `entries`, and leave the agent's counters as they were.
  virtual Sent wake(AgentIndex agent, std::uint32_t chosen_link, Entries& entries) const = 0;
  virtual Sent receive(const Message& message, Entries& entries) const = 0;
  virtual LinearForm estimate(AgentIndex agent, const Entries& entries) const = 0;

  /// Moves every agent's counters on by a wake-up, which shows whether its steps change.
  virtual void age() = 0;
};

struct LinearMethod {
  std::function<std::unique_ptr<LinearHandlers>()> make;  ///< Empty if the method is not linear.
  /// Then the handlers are those of one round, which all agents take at once.
  bool is_synchronous = false;
};

}  // namespace gossipsim
