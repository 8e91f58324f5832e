#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "core/costs/box.hpp"
#include "core/costs/local_costs.hpp"
#include "core/costs/minibatches.hpp"
#include "core/problems/curvature.hpp"
#include "core/problems/objective.hpp"

namespace gossipsim {

/// An objective that agents share: F = Σ_v (f_v + g_v).
class Problem : public Objective {
 public:
  explicit Problem(Box box) : box_(std::move(box)) {}

  virtual std::size_t agents() const = 0;
  /// Of the agent's data. A cost without data is one row.
  virtual std::size_t rows(AgentIndex /*agent*/) const { return 1; }

  /// L_v, a Lipschitz constant of ∇f_v.
  virtual double smoothness(AgentIndex agent) const = 0;
  /// A strong-convexity constant of f_v; may be 0.
  virtual double convexity(AgentIndex agent) const = 0;
  /// The same near x, where both may be far closer together.
  virtual Curvature curvature_at(std::span<const double> x) const = 0;
  /// Σ g_v is this times ‖x‖₁, and every g_v keeps x in the box. `objective` does not look at that.
  virtual double l1() const = 0;
  const Box& box() const { return box_; }
  bool has_penalty() const { return l1() > 0 || !box_.is_everything(); }

  virtual std::unique_ptr<LocalCosts> local_costs() const = 0;
  /// Where evaluating a cost may change it: a problem that shares no state with this one. Else
  /// null.
  virtual std::shared_ptr<const Problem> fresh_copy() const { return nullptr; }
  /// For minibatches; nothing if the costs are not sums over rows of data.
  virtual std::optional<RowCosts> row_costs() const { return std::nullopt; }

 private:
  Box box_;
};

}  // namespace gossipsim
