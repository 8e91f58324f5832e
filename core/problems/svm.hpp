#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "core/costs/composite.hpp"
#include "core/data/dataset.hpp"
#include "core/problems/hinge_costs.hpp"
#include "core/problems/problem.hpp"

namespace gossipsim {

/// F(w, w₀) = Σ C_i max(0, 1 − b_i (a_iᵀw + w₀)) + ½ l2 ‖w‖². Its state is w, then w₀.
///
/// Each agent holds the rows of its share and 1/N of the ridge. One-machine methods work on the
/// dual, in the signed multipliers γ_i = b_i α_i: minimize ‖Aᵀγ‖²/(2 l2) − bᵀγ over 0 ≤ b_i γ_i ≤
/// C_i and Σ γ_i = 0.
class SvmProblem final : public Problem {
 public:
  /// The labels are −1 and +1, and every row has a holder. Each class has its own C.
  SvmProblem(std::shared_ptr<const Dataset> data, std::shared_ptr<const Shares> shares,
             double negative_cost, double positive_cost, double l2);

  std::size_t dimension() const override { return data_->features() + 1; }
  double objective(std::span<const double> x) const override;
  Optimum solve() const override;

  std::size_t agents() const override { return shares_->size(); }
  std::size_t rows(AgentIndex agent) const override { return (*shares_)[agent].size(); }
  bool is_smooth() const override { return false; }
  double smoothness(AgentIndex agent) const override;
  double convexity(AgentIndex /*agent*/) const override { return 0; }
  Curvature curvature_at(std::span<const double> x) const override;
  std::optional<double> roughest_row(AgentIndex agent) const override;
  double l1() const override { return 0; }
  std::unique_ptr<LocalCosts> local_costs() const override;

  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override;
  TestScore score(bool /*on_test_rows*/, std::span<const double> x,
                  std::span<const std::uint32_t> /*places*/) const override {
    return test_score(std::nullopt, *data_, x);
  }

  const Composite& dual() const { return dual_; }

  /// w = Aᵀγ/l2, and the intercept that is best for it.
  std::vector<double> primal_for(const Vector& gamma) const;
  /// The dual objective at the feasible point nearest to γ: a lower bound on F*.
  double lower_bound(const Vector& gamma) const;

 private:
  HingeRows hinges() const { return {*data_, costs_}; }
  double ridge_share() const { return l2_ / static_cast<double>(agents()); }

  std::shared_ptr<const Dataset> data_;
  std::shared_ptr<const Shares> shares_;
  double negative_cost_;
  double positive_cost_;
  double l2_;
  Composite dual_;
  Vector costs_;
  mutable std::once_flag smoothness_known_;
  mutable std::vector<double> smoothness_;
};

/// The same for shares that leave some rows out.
std::shared_ptr<const Problem> svm_on_some_rows(const Dataset& data, Shares shares,
                                                double negative_cost, double positive_cost,
                                                double l2);

}  // namespace gossipsim
