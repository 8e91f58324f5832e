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

/// Adds nothing if `test` is null. For `loss`, see test_score.
void add_test_measures(std::optional<Loss> loss, const std::shared_ptr<const Dataset>& test,
                       std::vector<Measure>& measures);

}  // namespace gossipsim
