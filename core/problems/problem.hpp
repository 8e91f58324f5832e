#pragma once

#include <cstddef>
#include <memory>

#include "core/costs/local_costs.hpp"
#include "core/problems/objective.hpp"

namespace gossipsim {

/// An objective that agents share: F = Σ_v (f_v + g_v).
class Problem : public Objective {
 public:
  virtual std::size_t agents() const = 0;

  /// L_v, a Lipschitz constant of ∇f_v.
  virtual double smoothness(AgentIndex agent) const = 0;
  /// A strong-convexity constant of f_v; may be 0.
  virtual double convexity(AgentIndex agent) const = 0;
  /// Whether any g_v is not zero.
  virtual bool has_penalty() const = 0;

  virtual std::unique_ptr<LocalCosts> local_costs() const = 0;
};

}  // namespace gossipsim
