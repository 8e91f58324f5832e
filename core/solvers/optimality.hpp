#pragma once

#include "core/costs/row_loss.hpp"
#include "core/solvers/penalty.hpp"

namespace gossipsim {

/// How far a point is from minimizing loss + penalty, coordinate by coordinate.
class Optimality {
 public:
  explicit Optimality(const RowLoss& loss);

  void measure(const Evaluation& at, const Penalty& penalty);

  /// The shortest subgradient.
  const Vector& residual() const { return residual_; }
  /// The size of the rounding error in each of its entries.
  const Vector& noise() const { return noise_; }

  /// |residual| in units of the noise, which no scaling of the costs or the features changes.
  double violation(Index column) const { return std::abs(residual_[column]) / noise_[column]; }
  /// The largest violation; NaN if the arithmetic overflowed.
  double worst() const { return worst_; }

 private:
  Vector column_norms_;
  Vector residual_;
  Vector noise_;
  double worst_ = 0;
};

}  // namespace gossipsim
