#pragma once

#include <algorithm>
#include <vector>

#include "sim/measures/column.hpp"
#include "sim/measures/ending.hpp"

namespace gossipsim {

struct Bound {
  Column measure;
  double value;

  /// What is not a number meets no bound.
  bool is_met_by(double measured) const {
    return measure.better == Better::kLower ? measured <= value : measured >= value;
  }
};

/// One key of `stop` that says how good a run is to become. It is met when all its bounds are.
struct Target {
  Ending key;
  std::vector<Bound> bounds;  ///< The cheapest to measure comes first.

  /// By which runs that miss it are ranked. The gap and the consensus each tell only half.
  const Column& own_measure() const {
    const auto whole = std::ranges::find_if(bounds, [](const Bound& bound) {
      return bound.measure.number != &Sample::gap && bound.measure.number != &Sample::consensus;
    });
    return (whole == bounds.end() ? bounds.back() : *whole).measure;
  }
};

}  // namespace gossipsim
