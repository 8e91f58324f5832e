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

  /// In the order in which they rank runs that miss it. The gap and the consensus each tell only
  /// half, and come last.
  std::vector<Bound> ranked_bounds() const {
    std::vector<Bound> ranked = bounds;
    std::ranges::stable_sort(ranked, {}, [](const Bound& bound) {
      return bound.measure.number == &Sample::consensus ? 2
             : bound.measure.number == &Sample::gap     ? 1
                                                        : 0;
    });
    return ranked;
  }
  Column own_measure() const { return ranked_bounds()[0].measure; }
};

/// Whether a sample with those columns meets any of the targets.
inline bool is_within(const std::vector<Target>& targets, const Columns& columns,
                      const Sample& sample) {
  return std::ranges::any_of(targets, [&](const Target& target) {
    return std::ranges::all_of(target.bounds, [&](const Bound& bound) {
      const Column* column = find_column(columns, bound.measure.name);
      return column != nullptr && bound.is_met_by(column->of(sample));
    });
  });
}

}  // namespace gossipsim
