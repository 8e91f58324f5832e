#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/costs/composite.hpp"
#include "core/data/dataset.hpp"
#include "core/problems/objective.hpp"

namespace gossipsim {

/// F(w, w₀) = Σ C_i max(0, 1 − b_i (a_iᵀw + w₀)) + ½ l2 ‖w‖². Its state is w, then w₀.
///
/// Methods work on the dual, in the signed multipliers γ_i = b_i α_i:
/// minimize ‖Aᵀγ‖²/(2 l2) − bᵀγ over 0 ≤ b_i γ_i ≤ C_i and Σ γ_i = 0.
class SvmProblem final : public Objective {
 public:
  /// The labels are −1 and +1, and both occur. Each class has its own C.
  SvmProblem(std::shared_ptr<const Dataset> data, double negative_cost, double positive_cost,
             double l2);

  std::size_t dimension() const override { return data_->features() + 1; }
  double objective(std::span<const double> x) const override;
  Optimum solve() const override;

  const Composite& dual() const { return dual_; }

  /// w = Aᵀγ/l2, and the intercept that is best for it.
  std::vector<double> primal_for(const Vector& gamma) const;
  /// The dual objective at the feasible point nearest to γ: a lower bound on F*.
  double lower_bound(const Vector& gamma) const;

 private:
  std::shared_ptr<const Dataset> data_;
  double l2_;
  Composite dual_;
  Vector costs_;
};

}  // namespace gossipsim
