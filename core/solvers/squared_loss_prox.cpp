#include "core/solvers/squared_loss_prox.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "core/costs/gram.hpp"
#include "core/data/matrix_operations.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

Index gram_order(const SmoothTerm& f) { return std::min(f.rows().rows(), f.dimension()); }

}  // namespace

void SquaredLossProx::check_size(const SmoothTerm& f) {
  const auto order = static_cast<double>(gram_order(f));
  check_memory(2 * sizeof(double) * order * order, "the factor for the loss's prox");
}

SquaredLossProx::SquaredLossProx(std::shared_ptr<const SmoothTerm> f, double step)
    : f_(std::move(f)),
      shrink_(1 / (1 + step * f_->definition().ridge)),
      weight_(shrink_ * step * f_->definition().weight),
      shift_(-shrink_ * step * f_->definition().linear) {
  const Matrix& k = f_->rows();
  if (k.rows() == 0) return;  // As for a quadratic problem.
  if (!is_wide()) add_transposed(k, weight_, f_->definition().labels, shift_);
  std::vector<Index> columns(k.columns());
  std::iota(columns.begin(), columns.end(), 0);
  const Vector row_scales = Vector::Ones(k.rows());
  const Vector column_scales = Vector::Ones(k.columns());
  const ScaledMatrix whole{k, row_scales, column_scales, columns};
  Eigen::MatrixXd system(gram_order(*f_), gram_order(*f_));
  const GramBuilder::Square gram(system.data(), system.rows(), system.cols());
  is_wide() ? GramBuilder().of_rows(whole, gram) : GramBuilder().of_columns(whole, gram);
  system *= weight_;
  system.diagonal().array() += 1;
  factor_.compute(system);
}

void SquaredLossProx::apply(Vector& point) {
  point = shrink_ * point + shift_;
  if (f_->rows().rows() == 0) return;
  if (!is_wide()) return factor_.solveInPlace(point);
  // The minimizer is point − weight Kᵀr, where r is its own residual.
  multiply(f_->rows(), point, residuals_);
  residuals_ -= f_->definition().labels;
  factor_.solveInPlace(residuals_);
  add_transposed(f_->rows(), -weight_, residuals_, point);
}

}  // namespace gossipsim
