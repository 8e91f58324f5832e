#pragma once
// A problem's `test`: the rows, and the measures that they give.

#include <memory>
#include <optional>
#include <vector>

#include "sim/algorithms/task.hpp"
#include "sim/scenario/data.hpp"

namespace gossipsim {

Key test_key();

/// Reads the test rows, or moves them out of `training`.
Dataset take_test_rows(const Node& problem, Dataset& training, Labels labels,
                       const Streams& streams, Remarks& remarks);

/// `train_loss`, and with `test` rows also `test_loss` and `test_accuracy`. Without a `loss`, that
/// of the support vector machine.
void add_row_measures(std::optional<Loss> loss, const std::shared_ptr<const Dataset>& training,
                      const std::shared_ptr<const Dataset>& test, std::vector<Measure>& measures);

}  // namespace gossipsim
