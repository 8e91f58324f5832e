#pragma once

#include <memory>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// The share of the difference that a pairwise exchange moves. The asker goes on moving while its
/// request is under way, and the paper's ½ overshoots once a reply comes about two wake-ups late.
class Gains {
 public:
  /// `gain`.
  static Key key();
  explicit Gains(Setup& setup);

  /// For the requests that come in over this arc of the responder.
  double on(ArcIndex arc) const { return by_arc_ ? (*by_arc_)[arc] : common_; }
  double mean() const { return common_; }

 private:
  double common_ = 0.5;
  std::shared_ptr<const std::vector<double>> by_arc_;  // Null if all are alike.
};

/// For a method that averages by pairwise exchanges.
void warn_of_dropped_replies(const Setup& setup);

}  // namespace gossipsim
