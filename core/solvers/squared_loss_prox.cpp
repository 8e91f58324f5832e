#include "core/solvers/squared_loss_prox.hpp"

#include <algorithm>
#include <utility>

#include "core/data/matrix_operations.hpp"
#include "core/solvers/cholesky.hpp"
#include "core/support/memory.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {
namespace {

Index gram_order(const SmoothTerm& f) { return std::min(f.rows().rows(), f.dimension()); }

}  // namespace

void SquaredLossProx::check_size(const SmoothTerm& f) {
  const auto order = static_cast<double>(gram_order(f));
  check_memory(sizeof(double) * order * order, "the factor for the loss's prox");
}

SquaredLossProx::SquaredLossProx(std::shared_ptr<const SmoothTerm> f, double step)
    : f_(std::move(f)),
      shrink_(1 / (1 + step * f_->definition().ridge)),
      weight_(shrink_ * step * f_->definition().weight),
      shift_(-shrink_ * step * f_->definition().linear) {
  const Matrix& k = f_->rows();
  if (!is_wide()) add_transposed(k, weight_, f_->definition().labels, shift_);
  const auto columns = plain_order<Index>(k.columns());
  const Vector row_scales = Vector::Ones(k.rows());
  const Vector column_scales = Vector::Ones(k.columns());
  const ScaledMatrix whole{k, row_scales, column_scales, columns};
  factor_.resize(gram_order(*f_), gram_order(*f_));
  is_wide() ? GramBuilder().of_rows(whole, factor()) : GramBuilder().of_columns(whole, factor());
  factor_ *= weight_;
  factor_.diagonal().array() += 1;
  factor_in_place(factor());
}

void SquaredLossProx::apply(Vector& point) {
  point = shrink_ * point + shift_;
  if (!is_wide()) return solve_factored(factor(), point.data());
  // The minimizer is point − weight Kᵀr, where r is its own residual.
  multiply(f_->rows(), point, residuals_);
  residuals_ -= f_->definition().labels;
  solve_factored(factor(), residuals_.data());
  add_transposed(f_->rows(), -weight_, residuals_, point);
}

}  // namespace gossipsim
