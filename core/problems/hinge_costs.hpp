#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "core/costs/local_costs.hpp"
#include "core/data/dataset.hpp"
#include "core/data/matrix.hpp"
#include "core/data/split.hpp"

namespace gossipsim {

/// Rows that each cost C_i max(0, 1 − margin), for an x that ends with an intercept.
struct HingeRows {
  const Dataset& data;
  const Vector& costs;

  double margin(Index row, std::span<const double> x) const {
    return data.labels[row] * (data.matrix->dot(row, x.data()) + x.back());
  }
  double hinge(Index row, std::span<const double> x) const {
    return std::max(1 - margin(row, x), 0.0);
  }
  /// out += scale · the margin's gradient.
  void add(Index row, double scale, std::span<double> out) const {
    data.matrix->add_row(row, scale * data.labels[row], out.data());
    out.back() += scale * data.labels[row];
  }
};

/// f_v is the hinges of its share, and ½ ridge ‖w‖². What it is given must outlive it.
std::unique_ptr<LocalCosts> make_hinge_costs(const HingeRows& hinges, const Shares& shares,
                                             double ridge);

}  // namespace gossipsim
