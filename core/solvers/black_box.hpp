#pragma once

#include <functional>

#include "core/costs/box.hpp"
#include "core/solvers/momentum.hpp"

namespace gossipsim {

/// Minimizes f + l1 ‖·‖₁ in a box knowing only ∇f, by accelerated proximal gradient steps with
/// restarts, until a step is lost in rounding.
class BlackBoxSolver {
 public:
  struct Function {
    std::function<void(const Vector&, Vector&)> gradient;
    double smoothness;
    double l1;
    const Box& box;
  };

  const Vector& minimize(const Function& function, const Eigen::Ref<const Vector>& guess,
                         int most_steps);

  bool has_converged() const { return has_converged_; }
  /// Some subgradient at the result is no longer than this.
  double subgradient_bound() const { return subgradient_bound_; }

 private:
  Momentum momentum_{Momentum::Weights::kStreak};
  Vector next_;
  bool has_converged_ = false;
  double subgradient_bound_ = 0;
};

}  // namespace gossipsim
