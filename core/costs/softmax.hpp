#pragma once

#include "core/data/matrix.hpp"

namespace gossipsim {

/// The multinomial logistic loss of one row, from its predictions z, one for each class.
namespace softmax {

using PerClass = Eigen::Ref<const Vector>;

double value(const PerClass& z, Index label);
/// value(z + shift) − value(z), accurate however small the shift.
double change(const PerClass& z, const PerClass& shift, Index label);
/// The classes' probabilities, and then the derivatives by z. All three may be one vector.
void differentiate(const PerClass& z, Index label, Eigen::Ref<Vector> chances,
                   Eigen::Ref<Vector> slopes);

}  // namespace softmax

/// That loss, summed over the rows of a matrix. x has a block of weights for each class, and
/// `chances` a block of probabilities for each row.
class SoftmaxRows {
 public:
  /// The matrix and the labels must outlive it.
  SoftmaxRows(const Matrix& a, const Vector& labels, Index classes)
      : a_(a), labels_(labels), classes_(classes) {}

  double value(const Vector& x) const;
  double change(const Vector& x, const Vector& reference) const;
  void add_gradient(const double* x, double* out) const;
  void evaluate(const Vector& x, Vector& predictions, Vector& chances, Vector& slopes,
                Vector& gradient) const;
  /// An upper bound, tight to a few percent.
  double rise_above_tangent(const Vector& predictions, const Vector& chances, const Vector& slopes,
                            const Vector& later_predictions) const;

  void add_hessian_product(const Vector& chances, const Vector& v, Vector& out) const;
  void hessian_diagonal(const Vector& chances, Vector& out) const;
  /// The B for which the Hessian is Bᵀ diag(chances) B. It has classes² entries for each of A's.
  Matrix hessian_rows(const Vector& chances) const;

 private:
  Index label(Index row) const { return static_cast<Index>(labels_[row]); }
  auto of_row(auto& per_row, Index row) const { return per_row.segment(row * classes_, classes_); }
  void predict(Index row, const double* x, Eigen::Ref<Vector> z) const;
  void add_row(Index row, const softmax::PerClass& scales, double* out) const;

  const Matrix& a_;
  const Vector& labels_;
  Index classes_;
};

}  // namespace gossipsim
