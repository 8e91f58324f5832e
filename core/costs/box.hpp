#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/data/matrix.hpp"

namespace gossipsim {

/// lower ≤ x ≤ upper, where an end may be infinite. Both are empty for all of space.
struct Box {
  Vector lower;
  Vector upper;

  bool is_everything() const { return lower.size() == 0; }
  bool is_finite() const { return !is_everything() && lower.allFinite() && upper.allFinite(); }

  /// A NaN stays a NaN, so that a diverged run is seen as one.
  double nearest(Index i, double value) const {
    return is_everything() ? value : std::clamp(value, lower[i], upper[i]);
  }
  void project(std::span<double> x) const {
    for (Index i = 0; i < lower.size(); ++i) x[i] = std::clamp(x[i], lower[i], upper[i]);
  }
  void project(Vector& x) const { project(as_span(x)); }

  Box on(std::span<const std::uint32_t> coordinates) const {
    if (is_everything()) return {};
    Box part{Vector(coordinates.size()), Vector(coordinates.size())};
    for (Index k = 0; k < part.lower.size(); ++k) {
      part.lower[k] = lower[coordinates[k]];
      part.upper[k] = upper[coordinates[k]];
    }
    return part;
  }
};

}  // namespace gossipsim
