#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/problems/problem.hpp"

namespace gossipsim {

/// One agent of a market. It produces p from `min` to `max`, at the cost quadratic p² + linear p.
struct Plant {
  double quadratic;  ///< Above 0, unless its output is fixed.
  double linear;
  double min;
  double max;  ///< May be infinite.
  double demand;

  bool is_fixed() const { return min == max; }
  double cost_of(double output) const { return (quadratic * output + linear) * output; }
  /// What earns it most at that price.
  double output_at(double price) const {
    return is_fixed() ? min : std::clamp((price - linear) / (2 * quadratic), min, max);
  }
};

/// The dual of meeting all demand at the least cost: x is the price, and ∇f_v is the agent's output
/// less its demand.
class DispatchProblem final : public Problem {
 public:
  /// Throws InputError, without a place, if no outputs meet the demand, or none can change.
  explicit DispatchProblem(std::vector<Plant> plants);

  const std::vector<Plant>& plants() const { return plants_; }

  std::size_t agents() const override { return plants_.size(); }
  std::size_t dimension() const override { return 1; }
  double smoothness(AgentIndex agent) const override;
  double convexity(AgentIndex /*agent*/) const override { return 0; }
  Curvature curvature_at(std::span<const double> x) const override;
  double l1() const override { return 0; }
  double objective(std::span<const double> x) const override;
  double excess(std::span<const double> x, std::span<const double> reference) const override;
  std::unique_ptr<LocalCosts> local_costs() const override;
  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override;
  Optimum solve() const override;

 private:
  double surplus_at(double price) const;
  /// Of the surplus, from the plants that are not at a limit.
  double slope_at(double price) const;

  std::vector<Plant> plants_;
};

}  // namespace gossipsim
