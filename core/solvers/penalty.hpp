#pragma once

#include "core/costs/box.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

/// l1 ‖x‖₁ + ½ ridge ‖x − center‖², restricted to a box. It has a kink at each bound and, with l1,
/// at 0.
struct Penalty {
  struct Slopes {
    double least;
    double greatest;
  };

  double l1 = 0;
  double ridge = 0;
  Vector center;
  Box box;

  bool has_kinks() const { return l1 > 0 || !box.is_everything(); }

  /// The subgradients along coordinate j, but for the ridge's.
  Slopes slopes_at(Index j, double x) const {
    Slopes slopes{x > 0 ? l1 : -l1, x < 0 ? -l1 : l1};
    if (box.is_everything()) return slopes;
    if (x <= box.lower[j]) slopes.least = -kInfinity;
    if (x >= box.upper[j]) slopes.greatest = kInfinity;
    return slopes;
  }

  bool is_kink(Index j, double x) const {
    const Slopes slopes = slopes_at(j, x);
    return slopes.least < slopes.greatest;
  }

  /// The first that x meets on its way up, or down; infinite if there is none.
  double next_kink(Index j, double x, bool upward) const {
    const bool meets_zero = l1 > 0 && (upward ? x < 0 : x > 0);
    return box.nearest(j, meets_zero ? 0 : upward ? kInfinity : -kInfinity);
  }
};

}  // namespace gossipsim
