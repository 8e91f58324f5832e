#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/problems/problem.hpp"

namespace gossipsim {

/// F(x) = Σ_v ½ a_v ‖x − c_v‖² + l1 ‖x‖₁.
class QuadraticProblem final : public Problem {
 public:
  /// `centers` holds c_0, then c_1, and so on. Throws InputError, without a place, if every
  /// curvature is 0 or F overflows.
  QuadraticProblem(std::vector<double> curvatures, std::vector<double> centers, double l1,
                   Box box = {});

  const std::vector<double>& curvatures() const { return curvatures_; }
  const std::vector<double>& centers() const { return centers_; }

  std::size_t agents() const override { return curvatures_.size(); }
  std::size_t dimension() const override { return mean_center_.size(); }
  double smoothness(AgentIndex agent) const override { return curvatures_[agent]; }
  double convexity(AgentIndex agent) const override { return curvatures_[agent]; }
  Curvature curvature_at(std::span<const double> /*x*/) const override {
    const double mean = total_curvature_ / static_cast<double>(agents());
    return {mean, mean, curvatures_};
  }
  double l1() const override { return l1_; }
  double objective(std::span<const double> x) const override;
  double excess(std::span<const double> x, std::span<const double> reference) const override;
  std::unique_ptr<LocalCosts> local_costs() const override;
  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override;
  Optimum solve() const override;

 private:
  std::vector<double> curvatures_;
  std::vector<double> centers_;
  double l1_;

  // The smooth part of F equals ½ total_curvature ‖x − mean_center‖² + spread.
  double total_curvature_ = 0;
  std::vector<double> mean_center_;
  double spread_ = 0;
};

}  // namespace gossipsim
