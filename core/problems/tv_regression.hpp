#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/costs/composite.hpp"
#include "core/data/dataset.hpp"
#include "core/problems/objective.hpp"

namespace gossipsim {

/// F(x) = ½ ‖A x − b‖² + l1 ‖x‖₁ + tv ‖∇x‖₂,₁, where x is an array whose last axis runs fastest.
class TvRegression final : public Objective {
 public:
  /// The sizes in `shape` multiply to the number of features. One of the weights is positive.
  TvRegression(const Dataset& data, const std::vector<std::size_t>& shape, double l1, double tv);

  std::size_t dimension() const override { return composite_.f->dimension(); }
  double objective(std::span<const double> x) const override;
  Optimum solve() const override;

  const Composite& composite() const { return composite_; }

  /// A lower bound on F*, from any x and any multiplier of ∇x.
  double lower_bound(const Vector& x, Vector multiplier) const;

 private:
  void cancel_along_tree(Vector& imbalance, Vector& multiplier) const;

  Composite composite_;
  std::vector<std::size_t> shape_;
  GroupNorm norm_;
};

}  // namespace gossipsim
