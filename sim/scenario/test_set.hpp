#pragma once
// A problem's `test`: the rows, and the measures that they give.

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sim/algorithms/task.hpp"
#include "sim/scenario/data.hpp"

namespace gossipsim {

Key test_key();

/// Reads the test rows, or moves them out of `training`.
Dataset take_test_rows(const Node& problem, Dataset& training, Labels labels,
                       const Streams& streams, Remarks& remarks);

/// How one agent's x does on the training rows, or on the test rows.
using RowScorer = std::function<TestScore(const Reading&, bool, std::span<const double>)>;

/// `train_loss`, and with `test` rows also `test_loss` and perhaps `test_accuracy`.
void add_row_measures(const RowScorer& score, const BuiltData& built, bool has_accuracy,
                      std::vector<Measure>& measures);
/// Without a `loss`, those of the support vector machine.
void add_row_measures(std::optional<Loss> loss, const BuiltData& built,
                      std::vector<Measure>& measures);

}  // namespace gossipsim
