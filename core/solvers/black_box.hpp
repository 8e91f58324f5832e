#pragma once

#include <functional>

#include "core/costs/box.hpp"
#include "core/solvers/momentum.hpp"

namespace gossipsim {

/// x = prox[g/curvature](x).
using PenaltyProx = std::function<void(double curvature, Vector& x)>;

/// Of l1 ‖·‖₁ in a box, which must outlive it.
PenaltyProx l1_prox(double l1, const Box& box);

/// Minimizes f + g knowing only ∇f and the prox of g, by accelerated proximal gradient steps with
/// restarts, until a step is lost in rounding.
class BlackBoxSolver {
 public:
  struct Function {
    std::function<void(const Vector&, Vector&)> gradient;
    double smoothness;
    PenaltyProx prox;
    /// Raises the smoothness where the gradients show it to be too low, and ends where their noise
    /// keeps the steps from shrinking.
    bool adapts = false;
  };

  const Vector& minimize(const Function& function, const Eigen::Ref<const Vector>& guess,
                         int most_steps);

  bool has_converged() const { return has_converged_; }
  /// Some subgradient at the result is no longer than this.
  double subgradient_bound() const { return subgradient_bound_; }
  /// As the last solve left it.
  double smoothness() const { return smoothness_; }

 private:
  void go_back_if_rougher(double scale);

  Momentum momentum_{Momentum::Weights::kStreak};
  Vector next_;
  Vector slope_;
  Vector last_point_;
  Vector last_slope_;
  double smoothness_ = 0;
  bool has_converged_ = false;
  double subgradient_bound_ = 0;
};

}  // namespace gossipsim
