#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/costs/loss.hpp"
#include "core/data/dataset.hpp"

namespace gossipsim {

/// How a model does on some rows.
struct TestScore {
  double loss = 0;      ///< The mean over the rows.
  double accuracy = 0;  ///< For classes. A tie goes to the earlier one.
};

/// Without a `loss`, that of the support vector machine, whose x ends with its intercept. Without
/// `rows`, on all.
TestScore test_score(std::optional<Loss> loss, const Dataset& test, std::span<const double> x,
                     std::span<const std::uint32_t> rows = {});

}  // namespace gossipsim
