#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "core/costs/box.hpp"
#include "core/costs/local_costs.hpp"
#include "core/problems/curvature.hpp"
#include "core/problems/objective.hpp"
#include "core/problems/test_score.hpp"

namespace gossipsim {

/// An objective that agents share: F = Σ_v (f_v + g_v).
class Problem : public Objective {
 public:
  explicit Problem(Box box) : box_(std::move(box)) {}

  virtual std::size_t agents() const = 0;
  /// Of the agent's data. A cost without data is one row.
  virtual std::size_t rows(AgentIndex /*agent*/) const { return 1; }
  std::size_t all_rows() const {
    std::size_t count = 0;
    for (AgentIndex agent = 0; agent < agents(); ++agent) count += rows(agent);
    return count;
  }

  /// L_v, a Lipschitz constant of ∇f_v.
  virtual double smoothness(AgentIndex agent) const = 0;
  /// Whether that may be too low, so that a solve must watch for it.
  virtual bool is_smoothness_in_doubt() const { return false; }
  /// A strong-convexity constant of f_v; may be 0.
  virtual double convexity(AgentIndex agent) const = 0;
  /// The same near x, where both may be far closer together.
  virtual Curvature curvature_at(std::span<const double> x) const = 0;
  /// If not, f_v has kinks, and those numbers are of a cost with the kinks rounded off.
  virtual bool is_smooth() const { return true; }
  /// If so, those numbers bound nothing; see neural.hpp.
  virtual bool is_neural() const { return false; }
  /// What L_v would be if all the agent's rows were its roughest. Nothing if the costs are not sums
  /// over rows of data, from which minibatches can be drawn.
  virtual std::optional<double> roughest_row(AgentIndex /*agent*/) const { return std::nullopt; }

  /// Σ g_v has this times ‖x‖₁, and every g_v keeps x in the box. `objective` does not look at
  /// that.
  virtual double l1() const = 0;
  const Box& box() const { return box_; }
  /// Whether g_v has a further part, which is known only by its value and its prox.
  virtual bool has_own_penalty() const { return false; }
  bool has_penalty() const { return l1() > 0 || !box_.is_everything() || has_own_penalty(); }

  virtual std::unique_ptr<LocalCosts> local_costs() const = 0;
  /// The sum over these agents alone, each with the share of the penalties that it has here. They
  /// are in order. Throws InputError, without a place, if that sum has no minimizer.
  virtual std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const = 0;
  /// Where evaluating a cost may change it: a problem that shares no state with this one. Else
  /// null.
  virtual std::shared_ptr<const Problem> fresh_copy() const { return nullptr; }
  /// The same F in the hands of one agent, where that is quicker than asking each. Else null.
  virtual std::shared_ptr<const Problem> undivided() const { return nullptr; }
  /// Of a model that the problem holds with its rows: on those at these places, or else on all. A
  /// linear one knows only its training rows, and takes them all.
  virtual TestScore score(bool /*on_test_rows*/, std::span<const double> /*x*/,
                          std::span<const std::uint32_t> /*places*/) const {
    return {};
  }

 protected:
  double share_of(std::span<const AgentIndex> some) const {
    return static_cast<double>(some.size()) / static_cast<double>(agents());
  }

 private:
  Box box_;
};

}  // namespace gossipsim
