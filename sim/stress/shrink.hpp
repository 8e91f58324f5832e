#pragma once
// Takes from a failure all that it does not need.

#include <vector>

#include "sim/stress/search.hpp"

namespace gossipsim::stress {

struct SmallestFailure : Failure {
  /// Whether the method was seen to hold with each one of the faults taken away.
  bool needs_each_fault = false;
  double time_to_hold = 0;       ///< The longest of those runs.
  bool reaches_optimum = false;  ///< In all of them, and does not only keep falling.
};

/// The least that is left of any of them. Without its faults of that kind, the method holds there.
SmallestFailure shrink(Lab& lab, const std::vector<Failure>& failures, FaultKind kind);

}  // namespace gossipsim::stress
