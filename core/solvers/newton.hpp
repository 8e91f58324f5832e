#pragma once

#include <cstdint>
#include <vector>

#include "core/costs/row_loss.hpp"
#include "core/solvers/newton_system.hpp"
#include "core/solvers/optimality.hpp"

namespace gossipsim {

/// Minimizes loss + penalty to rounding by Newton steps. Each step stays between the penalty's
/// kinks, and moves only the coordinates that are not at one or are about to leave it. The
/// Hessian's factor is kept from step to step, and from call to call, for as long as it pays.
class Newton {
 public:
  /// The loss must outlive the solver. For `largest_order` see NewtonSystem.
  Newton(const RowLoss& loss, Index largest_order);

  /// Starts as zero, with a center of the right size.
  Penalty& penalty() { return penalty_; }
  /// The start of the next minimize(), and the result of the last.
  Vector& x() { return at_.x; }

  /// Whether it reached the minimum. If the arithmetic overflows, x becomes NaN.
  bool minimize(Index most_steps);

  /// A number of steps that is enough for all but pathological problems.
  Index ample_steps() const;

  const Evaluation& evaluation() const { return at_; }
  /// Roughly the multiply-adds of its linear algebra so far.
  double work() const { return system_.work(); }
  /// How often it has read the rows so far.
  std::uint64_t passes() const { return evaluations_ + system_.passes(); }

 private:
  struct Step {
    double length = 0;     ///< 0 if no step lowered the objective.
    bool blocked = false;  ///< Whether a coordinate stopped at a kink.
  };

  void choose_free_columns(bool admit);
  void find_direction();
  Step search_line();
  Step try_step(double length);

  const RowLoss& loss_;
  Penalty penalty_;
  Evaluation at_;
  Evaluation trial_;
  Optimality optimality_;
  NewtonSystem system_;
  std::vector<Index> free_;
  std::vector<Index> entering_;
  Vector direction_;
  std::uint64_t evaluations_ = 0;
  bool exact_hessian_ = false;  ///< Whether the factor belongs to the current point.
  double stale_steps_ = 0;      ///< Steps that a newer factor might have saved.
};

}  // namespace gossipsim
