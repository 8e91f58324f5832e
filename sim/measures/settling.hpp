#pragma once

#include <cstdint>

namespace gossipsim {

/// Follows a run's relative change against one tolerance.
///
/// Agents that have no news repeat their last step, which would pass for convergence. So on a
/// network the change must stay small while so many messages arrive.
class Settling {
 public:
  Settling(double tolerance, std::uint64_t messages) : tolerance_(tolerance), messages_(messages) {}

  /// At every check.
  bool has_settled(double change, std::uint64_t delivered) {
    if (change <= tolerance_) return delivered >= delivered_at_change_ + messages_;
    delivered_at_change_ = delivered;
    return false;
  }

 private:
  double tolerance_;
  std::uint64_t messages_;
  std::uint64_t delivered_at_change_ = 0;
};

}  // namespace gossipsim
