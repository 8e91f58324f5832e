#include "core/solvers/row_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/solvers/cholesky.hpp"

namespace gossipsim {

RowKernel::RowKernel(const Matrix& a)
    : a_(a),
      marks_(Vector::Zero(a.columns())),
      kernel_(Eigen::MatrixXd::Zero(a.rows(), a.rows())),
      factor_(kernel_),
      scales_(a.rows()),
      column_(a.rows()) {
  listed_.reserve(a.columns());
}

bool RowKernel::follow(const Vector& marks) {
  if (changes_ < kWorn &&
      std::memcmp(marks.data(), marks_.data(), sizeof(double) * marks.size()) == 0)
    return false;
  listed_.clear();
  for (Index j = 0; j < marks.size(); ++j) {
    if (marks[j] != marks_[j]) listed_.push_back(j);
  }
  ridge_ = kNoFactor;
  marks_ = marks;
  changes_ += listed_.size();
  if (changes_ >= kWorn || 2 * static_cast<double>(listed_.size()) > marks.sum()) {
    rebuild();
    return true;
  }
  for (const Index j : listed_) {
    for (Index i = 0; i < a_.rows(); ++i) column_[i] = a_.entry(i, j);
    for (Index i = 0; i < a_.rows(); ++i) {
      if (column_[i] != 0) kernel_.col(i) += (marks[j] != 0 ? column_[i] : -column_[i]) * column_;
    }
  }
  return false;
}

void RowKernel::rebuild() {
  listed_.clear();
  for (Index j = 0; j < marks_.size(); ++j) {
    if (marks_[j] != 0) listed_.push_back(j);
  }
  gram_.of_rows({a_, column_.setOnes(), marks_, listed_}, square(kernel_));
  for (Index j = 0; j < a_.rows(); ++j) {
    for (Index i = 0; i < j; ++i) kernel_(i, j) = kernel_(j, i);
  }
  changes_ = 0;
}

void RowKernel::add_product(double scale, const Vector& v, Vector& out) const {
  out.noalias() += scale * kernel_ * v;
}

void RowKernel::factor(const Vector& curvatures, double ridge) {
  for (Index i = 0; i < a_.rows(); ++i)
    scales_[i] = std::sqrt(std::max(curvatures[i], kLeastRowCurvature));
  for (Index j = 0; j < a_.rows(); ++j) {
    const double scale = scales_[j] / ridge;
    for (Index i = j; i < a_.rows(); ++i) factor_(i, j) = scale * scales_[i] * kernel_(i, j);
    factor_(j, j) += 1;
  }
  ridge_ = factor_in_place(square(factor_)) ? ridge : kNoFactor;
}

void RowKernel::solve(Vector& r) {
  for (Index i = 0; i < r.size(); ++i) r[i] *= scales_[i];
  solve_factored(square(factor_), r.data());
  for (Index i = 0; i < r.size(); ++i) r[i] /= scales_[i];
}

}  // namespace gossipsim
