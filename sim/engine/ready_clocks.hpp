#pragma once

#include <optional>
#include <vector>

#include "sim/engine/agenda.hpp"
#include "sim/engine/neighbor_picker.hpp"
#include "sim/engine/world.hpp"

namespace gossipsim {

/// What a wake-up would be good for.
struct Readiness {
  bool can_act = true;
  double next_chore = kInfinity;  ///< Such as asking for a lost message.
};

/// `clocks: ready`. After a wake-up that took no time, the next of its sort is one mean step away,
/// or time would stand still.
class ReadyClocks {
 public:
  explicit ReadyClocks(const World& world);

  /// Books a free agent's next wake-up, in place of any other.
  void plan(AgentIndex agent, const Readiness& readiness, double earliest);
  void cancel(AgentIndex agent) { clocks_[agent].ticket = Agenda::kNoTicket; }

  /// After a wake-up that took no time.
  void rest(AgentIndex agent, bool has_sent);
  /// News ends the rest of an agent that found nothing to do.
  void hear_news(AgentIndex agent) {
    if (clocks_[agent].was_silent) clocks_[agent].acts_from = 0;
  }

  bool is_idle() const { return agenda_.is_empty(); }
  double next_time(double horizon) { return agenda_.earliest(horizon); }
  /// Nothing if that wake-up has been withdrawn.
  std::optional<Wakeup> pop();

 private:
  struct Clock {
    Agenda::Ticket ticket = Agenda::kNoTicket;
    double time = 0;
    double acts_from = 0;
    double chores_from = 0;
    bool will_act = false;
    bool was_silent = false;
  };

  const World& world_;
  std::optional<NeighborPicker> picker_;
  std::vector<Clock> clocks_;
  Agenda agenda_;
};

}  // namespace gossipsim
