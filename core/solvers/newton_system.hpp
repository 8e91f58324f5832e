#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/costs/gram.hpp"
#include "core/costs/row_loss.hpp"

namespace gossipsim {

/// Solves (AᵀWA + ridge I) d = r on a set of free columns: by a Cholesky factor in the space of the
/// columns or of the rows, whichever is smaller, or by conjugate gradients if both are large.
/// The Hessian of softmax has another form, and always takes the last.
/// A trace of damping keeps singular systems solvable; the caller's iteration removes its effect.
class NewtonSystem {
 public:
  /// No factor has more than `largest_order` rows, unless the data itself is about as large.
  NewtonSystem(const RowLoss& loss, Index largest_order);

  /// Whether the last prepare() had these arguments, whatever its W.
  bool matches(double ridge, std::span<const Index> free) const;
  void prepare(const Vector& curvatures, double ridge, std::span<const Index> free);

  /// Replaces r by d. Both are 0 outside the free columns.
  void solve(Vector& r);

  /// What prepare() costs, counted in calls of solve() with a gradient each.
  double preparation_cost() const { return preparation_cost_; }
  /// Roughly the multiply-adds spent so far.
  double work() const { return work_; }
  /// One for each prepare(), and for each step of conjugate gradients.
  std::uint64_t passes() const { return passes_; }

 private:
  enum class Method { kColumns, kRows, kConjugateGradients };

  bool factor(double damping);
  GramBuilder::Square square() { return {storage_.data(), order_, order_}; }
  void solve_by_columns(Vector& r);
  void solve_by_rows(Vector& r);
  void solve_iteratively(Vector& r);

  const RowLoss& loss_;
  const Matrix& a_;
  Index largest_order_;
  Method method_ = Method::kColumns;
  double ridge_ = -1;
  double preparation_cost_ = 0;
  double work_ = 0;
  std::uint64_t passes_ = 0;
  std::vector<Index> free_;
  Vector weights_;        ///< W, for conjugate gradients.
  Vector row_scales_;     ///< √W.
  Vector diagonal_;       ///< Of AᵀWA.
  Vector shifts_;         ///< The ridge, or the damping where that is larger.
  Vector column_scales_;  ///< 1/√shift on the free columns, else 0.
  GramBuilder gram_;
  Index order_ = 0;
  Vector storage_;  ///< The factor of I + BᵀB or I + BBᵀ, for B = √W A diag(column_scales).
  Vector reduced_;  ///< A vector of the factor's order.
  Vector residual_, search_, product_;
};

}  // namespace gossipsim
