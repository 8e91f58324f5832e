#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "core/costs/local_costs.hpp"
#include "core/problems/curvature.hpp"
#include "core/problems/objective.hpp"

namespace gossipsim {

/// An objective that agents share: F = Σ_v (f_v + g_v).
class Problem : public Objective {
 public:
  virtual std::size_t agents() const = 0;
  /// Of the agent's data. A cost without data is one row.
  virtual std::size_t rows(AgentIndex /*agent*/) const { return 1; }

  /// L_v, a Lipschitz constant of ∇f_v.
  virtual double smoothness(AgentIndex agent) const = 0;
  /// A strong-convexity constant of f_v; may be 0.
  virtual double convexity(AgentIndex agent) const = 0;
  /// The same near x, where both may be far closer together.
  virtual Curvature curvature_at(std::span<const double> x) const = 0;
  /// Σ g_v is this times ‖x‖₁.
  virtual double l1() const = 0;
  bool has_penalty() const { return l1() > 0; }

  virtual std::unique_ptr<LocalCosts> local_costs() const = 0;
};

}  // namespace gossipsim
