#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "sim/engine/world.hpp"

namespace gossipsim {

/// When messages leave. A message takes its turn at the sender's uplink and then at its link, so
/// one narrow link does not hold up the sender's others.
class Transmitters {
 public:
  struct Slot {
    double start;
    double end;
  };

  explicit Transmitters(const World& world);

  Slot send(AgentIndex agent, ArcIndex arc, std::uint64_t bits) {
    Link& link = links_[arc];
    Slot slot{world_.now, world_.now};
    if (limits_rates_) {
      const auto size = static_cast<double>(bits);
      Sender& sender = senders_[agent];
      double rate = bandwidth(arc);
      if (!world_.network.uplinks.empty()) {
        const double uplink = world_.network.uplink(agent);
        slot.start = std::max(slot.start, sender.uplink_free_at);
        sender.uplink_free_at = world_.after(slot.start, size / uplink);
        rate = std::min(rate, uplink);
      }
      slot.start = std::max(slot.start, link.free_at);
      slot.end = link.free_at = world_.after(slot.start, size / rate);
      sender.clear_at = std::max(sender.clear_at, slot.end);
      largest_message_ = std::max(largest_message_, size);
    }
    if (bits > message_bits(0)) link.numbers_left_at = slot.end;
    return slot;
  }

  /// When all that the agent has sent will have left.
  double clear_at(AgentIndex agent) const { return senders_[agent].clear_at; }
  /// The same for one link, bare headers aside.
  double numbers_left_at(ArcIndex arc) const { return links_[arc].numbers_left_at; }

  void prefetch(AgentIndex agent, ArcIndex arc) const {
    __builtin_prefetch(&links_[arc]);
    __builtin_prefetch(&senders_[agent]);
  }

  /// Whether some link needs `time` or more, and as long as `messages` take, to clear its queue.
  bool is_behind(double time, double messages) const;

 private:
  struct Link {
    double free_at = 0;
    double numbers_left_at = -kInfinity;
  };
  struct Sender {
    double uplink_free_at = 0;
    double clear_at = 0;
  };

  double bandwidth(ArcIndex arc) const {
    return bandwidths_.empty() ? world_.network.law.bandwidth : bandwidths_[arc];
  }

  const World& world_;
  bool limits_rates_;
  std::vector<Link> links_;
  std::vector<Sender> senders_;
  std::vector<double> bandwidths_;  // Per arc, if they differ.
  double largest_message_ = 0;
};

}  // namespace gossipsim
