#pragma once

#include <memory>
#include <mutex>

#include "core/costs/loss.hpp"
#include "core/costs/softmax.hpp"
#include "core/data/matrix.hpp"

namespace gossipsim {

/// f(x) = weight Σ_k loss((K x)_k, labels_k) + ½ ridge ‖x‖² + linearᵀx.
class SmoothTerm {
 public:
  struct Definition {
    std::shared_ptr<const Matrix> matrix;  ///< K; or Kᵀ if `transposed`.
    Vector labels;
    Loss loss = Loss::kSquared;
    bool transposed = false;
    double weight = 1;
    double ridge = 0;
    Vector linear;      ///< Zero if empty.
    Index outputs = 1;  ///< The classes of softmax, which has only values and gradients.
  };

  explicit SmoothTerm(Definition definition);

  const Definition& definition() const { return definition_; }
  Index dimension() const { return definition_.linear.size(); }

  double value(const Vector& x) const;
  void gradient(const Vector& x, Vector& out) const;
  /// Both, from one reading of the rows; softmax takes two.
  double value_and_gradient(const Vector& x, Vector& out) const;

  /// ‖K‖², at most 1% too large. It and the other orientation of K are made when first needed.
  double squared_norm() const;
  /// A Lipschitz constant of ∇f.
  double smoothness() const { return curvature() * squared_norm() + definition_.ridge; }
  /// β_i: the same along each coordinate.
  Vector coordinate_smoothness() const;
  /// The greatest second derivative of a row's weighted loss.
  double curvature() const { return definition_.weight * largest_curvature(definition_.loss); }

  const Matrix& rows() const { return definition_.transposed ? flipped() : *definition_.matrix; }
  /// Its row i is column i of K.
  const Matrix& columns() const { return definition_.transposed ? *definition_.matrix : flipped(); }

 private:
  const Matrix& flipped() const;
  double with_other_terms(double loss, const Vector& x) const;
  SoftmaxRows as_softmax() const { return {rows(), definition_.labels, definition_.outputs}; }

  Definition definition_;
  mutable std::once_flag norm_known_;
  mutable double squared_norm_ = 0;
  mutable std::once_flag flipped_known_;
  mutable std::unique_ptr<const Matrix> flipped_;
};

/// A point that moves one coordinate at a time, from zero. It keeps K x, so a partial derivative or
/// a move costs the non-zeros of one column.
class MovingPoint {
 public:
  explicit MovingPoint(const SmoothTerm& f);

  const Vector& x() const { return x_; }

  double partial(Index i) const {
    return f_.weight * columns_.dot(i, slopes_.data()) + f_.ridge * x_[i] + f_.linear[i];
  }
  void move_to(Index i, double value);
  void prefetch(Index i) const { columns_.prefetch(i); }

 private:
  const SmoothTerm::Definition& f_;
  const Matrix& columns_;
  Vector x_;
  Vector predictions_;  // Not kept up for the squared loss, whose slopes move with them.
  Vector slopes_;
};

}  // namespace gossipsim
