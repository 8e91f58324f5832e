#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/objective.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

/// The best point and the best lower bound that a solve has met, which together certify it.
class GapRecord {
 public:
  void offer(std::vector<double> x, double objective, double lower_bound) {
    if (objective < objective_ || x_.empty()) {
      x_ = std::move(x);
      objective_ = objective;
    }
    lower_bound_ = std::max(lower_bound_, lower_bound);
  }

  bool is_within(double relative_gap) const {
    return objective_ - lower_bound_ <= relative_gap * objective_;
  }

  Optimum optimum() const {
    // The two values are sums of many terms, so their difference is no finer than their rounding.
    const double gap = std::max(objective_ - lower_bound_, 1e-14 * objective_);
    const std::string warning =
        is_within(1e-6)
            ? ""
            : fmt::format("the reference objective {:.9g} is certified only to within {:.2g}",
                          objective_, gap);
    return {x_, objective_, gap, kInfinity, false, "duality gap", warning};
  }

 private:
  std::vector<double> x_;
  double objective_ = kInfinity;
  double lower_bound_ = 0;  // Losses and penalties are never negative.
};

}  // namespace gossipsim
