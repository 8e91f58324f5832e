#pragma once
// `train_loss` and the test measures: the mean over the agents of how each one's model does on rows
// of data. That is a pass for every agent, which may cost far more than the training.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "sim/measures/measure.hpp"

namespace gossipsim {

struct ScoredRows {
  /// How one x does on the test rows or the training rows: on those at these places, or else on
  /// all.
  std::function<TestScore(const Reading&, bool, std::span<const double>,
                          std::span<const std::uint32_t>)>
      score;
  std::size_t test;  ///< May be 0.
  bool has_accuracy;
  bool may_estimate = false;  ///< Then it heeds a reading's `limit` and `affordable_rows`.
};

/// So many rows take about a millisecond, and are always affordable.
double few_rows(std::size_t dimension);

void add_row_measures(const ScoredRows& rows, std::vector<Measure>& measures);

}  // namespace gossipsim
