#include "core/solvers/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "core/solvers/cholesky.hpp"

namespace gossipsim {
namespace {

// A factor this small is cheap, and the columns' form is the more accurate of the two.
constexpr Index kSmallOrder = 32;
constexpr Index kHugeOrder = 3000;
// Relative to the diagonal. The rows' form subtracts nearly equal vectors, so it needs more.
constexpr double kColumnDamping = 1e-14;
constexpr double kRowDamping = 1e-11;
constexpr double kIterativeTolerance = 1e-4;
constexpr int kIterativeSteps = 1000;

}  // namespace

NewtonSystem::NewtonSystem(const RowLoss& loss, Index largest_order)
    : loss_(loss), a_(loss.matrix()) {
  const auto like_data = static_cast<Index>(2 * std::sqrt(static_cast<double>(a_.stored())));
  largest_order_ =
      loss.outputs() > 1 ? 0 : std::max(largest_order, std::min(like_data, kHugeOrder));
  const Index capacity = std::min({a_.columns(), std::max(a_.rows(), kSmallOrder), largest_order_});
  storage_.resize(capacity * capacity);
  reduced_.resize(capacity);
  free_.reserve(loss.columns().size());
}

bool NewtonSystem::matches(double ridge, std::span<const Index> free) const {
  return ridge == ridge_ && std::equal(free.begin(), free.end(), free_.begin(), free_.end());
}

void NewtonSystem::prepare(const Vector& curvatures, double ridge, std::span<const Index> free) {
  ++passes_;
  ridge_ = ridge;
  free_.assign(free.begin(), free.end());
  row_scales_ = curvatures.cwiseMax(kLeastRowCurvature);
  loss_.hessian_diagonal(row_scales_, diagonal_);
  row_scales_ = row_scales_.cwiseSqrt();

  const bool by_columns = std::ssize(free) <= std::max(a_.rows(), kSmallOrder);
  method_ = by_columns ? Method::kColumns : Method::kRows;
  order_ = by_columns ? std::ssize(free) : a_.rows();
  preparation_cost_ = 2 + static_cast<double>(order_) / 4;
  if (order_ > largest_order_) {
    method_ = Method::kConjugateGradients;
    weights_ = row_scales_.cwiseAbs2();
    preparation_cost_ = 0;
  }
  double damping = method_ == Method::kRows ? kRowDamping : kColumnDamping;
  while (!factor(damping) && damping < 1) damping *= 100;
}

bool NewtonSystem::factor(double damping) {
  shifts_ = (damping * diagonal_).cwiseMax(ridge_);
  column_scales_.setZero(diagonal_.size());
  for (const Index j : free_) column_scales_[j] = shifts_[j] > 0 ? 1 / std::sqrt(shifts_[j]) : 0;
  if (method_ == Method::kConjugateGradients) return true;

  const ScaledMatrix b{a_, row_scales_, column_scales_, free_};
  GramBuilder::Square gram = square();
  if (method_ == Method::kColumns) {
    gram_.of_columns(b, gram);
  } else {
    gram_.of_rows(b, gram);
  }
  work_ += std::pow(order_, 3) / 3 + static_cast<double>(order_ * a_.stored()) / 2;
  gram.diagonal().array() += 1;
  return factor_in_place(gram);
}

void NewtonSystem::solve(Vector& r) {
  switch (method_) {
    case Method::kColumns:
      return solve_by_columns(r);
    case Method::kRows:
      return solve_by_rows(r);
    case Method::kConjugateGradients:
      return solve_iteratively(r);
  }
}

void NewtonSystem::solve_by_columns(Vector& r) {
  for (Index k = 0; k < order_; ++k) reduced_[k] = column_scales_[free_[k]] * r[free_[k]];
  solve_factored(square(), reduced_.data());
  for (Index k = 0; k < order_; ++k) r[free_[k]] = column_scales_[free_[k]] * reduced_[k];
}

// (I + BᵀB)⁻¹ = I − Bᵀ (I + BBᵀ)⁻¹ B.
void NewtonSystem::solve_by_rows(Vector& r) {
  product_ = r.cwiseProduct(column_scales_.cwiseAbs2());
  for (Index i = 0; i < order_; ++i) reduced_[i] = row_scales_[i] * a_.dot(i, product_.data());
  solve_factored(square(), reduced_.data());
  for (Index i = 0; i < order_; ++i) a_.add_row(i, -row_scales_[i] * reduced_[i], r.data());
  r.array() *= column_scales_.array().square();
}

void NewtonSystem::solve_iteratively(Vector& r) {
  // The inverse of the system's diagonal, and 0 outside the free columns.
  const auto inverse_shifts = column_scales_.array().square();
  const auto preconditioner = inverse_shifts / (1 + diagonal_.array() * inverse_shifts);
  residual_ = r;
  r.setZero();
  search_ = preconditioner * residual_.array();
  double size = residual_.dot(search_);
  const double target = kIterativeTolerance * kIterativeTolerance * size;
  for (int step = 0; step < kIterativeSteps && size > target; ++step) {
    product_ = shifts_.cwiseProduct(search_);
    loss_.add_hessian_product(weights_, search_, product_);
    ++passes_;
    work_ += 2 * static_cast<double>(a_.stored() * loss_.outputs());
    const double length = size / search_.dot(product_);
    r += length * search_;
    residual_ -= length * product_;
    const double previous = size;
    size = (preconditioner * residual_.array().square()).sum();
    search_ = preconditioner * residual_.array() + (size / previous) * search_.array();
  }
}

}  // namespace gossipsim
