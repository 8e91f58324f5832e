#pragma once

#include <cstdint>

#include "core/costs/row_loss.hpp"
#include "core/solvers/penalty.hpp"
#include "core/solvers/row_kernel.hpp"

namespace gossipsim {

/// Minimizes loss + penalty where the rows are few, with one unknown for each. Assumed predictions
/// u give slopes s, and those give x = prox(center − Aᵀs/ridge), which is the minimizer once
/// A x = u. Newton's method on that starts from the last call's u. It is quick but not sure.
class RowNewton {
 public:
  static bool suits(const RowLoss& loss);

  /// The loss must outlive the solver.
  explicit RowNewton(const RowLoss& loss);

  /// Whether x is now the minimizer, as nearly as Newton would find it. If not, x is as it was or
  /// else close. The ridge must be above 0.
  bool minimize(const Penalty& penalty, Vector& x);

  /// How often it has read the rows so far.
  std::uint64_t passes() const { return passes_; }

 private:
  struct Guess {
    Vector assumed;  ///< u; for the squared loss u − b, so that small slopes keep their digits.
    Vector slopes;
    Vector misses;  ///< A x − u.
    double miss = 0;
  };

  void iterate(const Penalty& penalty);
  bool has_stalled(bool has_moved, bool is_slow, bool is_exact) const;
  bool is_settled() const;
  bool is_useful() const;
  bool step(const Penalty& penalty);
  bool renew_factor(double ridge);
  void find_slopes(Guess& guess) const;
  void pull_by(const Guess& guess);
  void pull_and_read(const Penalty& penalty, Guess& guess);
  void read_rows(const Penalty& penalty, Guess& guess);
  void extrapolate(double ridge);

  const RowLoss& loss_;
  const Matrix& a_;
  RowKernel kernel_;
  Vector column_norms_;
  Guess at_;
  Guess trial_;
  Vector direction_;
  Vector per_row_;  // Workspace.
  // Of the guess for which the rows were last read:
  Vector pull_;  // Aᵀs
  Vector x_;
  Vector is_free_;
  double noise_ = 0;  // The rounding error of its miss.

  double stale_steps_ = 0;  // Those that a newer factor might have saved.
  std::uint64_t failures_ = 0;
  std::uint64_t calls_to_skip_ = 0;
  std::uint64_t passes_ = 0;
};

}  // namespace gossipsim
