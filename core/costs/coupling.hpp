#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/data/matrix.hpp"

namespace gossipsim {

/// A convex function h, known through the prox of its conjugate. It need not be separable.
class Coupling {
 public:
  virtual ~Coupling() = default;

  /// Entry j of prox[sigma h*](point).
  virtual double dual_prox(Index j, double sigma, const Vector& point) const = 0;
  /// point = prox[sigma h*](point).
  virtual void dual_prox(double sigma, Vector& point) const;
  virtual double value(const Vector& y) const = 0;
};

/// weight Σ ‖y_G‖₂ over consecutive groups of one size. Size 1 gives the l1 norm.
class GroupNorm final : public Coupling {
 public:
  GroupNorm(double weight, Index size) : weight_(weight), size_(size) {}

  double dual_prox(Index j, double sigma, const Vector& point) const override;
  void dual_prox(double sigma, Vector& point) const override;
  double value(const Vector& y) const override;

  /// The largest s ≤ 1 for which s·y is in the domain of h*.
  double feasible_share(const Vector& y) const;

 private:
  double norm_at(const Vector& y, Index first) const;
  double shrinkage(const Vector& y, Index first) const;

  double weight_;
  Index size_;
};

/// The constraint y = 0.
class ZeroConstraint final : public Coupling {
 public:
  using Coupling::dual_prox;
  double dual_prox(Index j, double /*sigma*/, const Vector& point) const override {
    return point[j];
  }
  double value(const Vector& y) const override;
};

/// h(M x).
struct CoupledTerm {
  std::shared_ptr<const Coupling> h;
  std::shared_ptr<const Matrix> matrix;
  double squared_norm = 0;        ///< At least ‖M‖².
  std::vector<std::size_t> grid;  ///< If M is the differences on an array, its sizes.

  /// h = 0: M has no rows.
  static CoupledTerm none(Index dimension);
  /// h(x) = weight ‖x‖₁ with M = I.
  static CoupledTerm l1_norm(double weight, Index dimension);
  /// weight Σ ‖(∇x)_p‖₂ over the cells of an array whose last axis runs fastest. Row
  /// p · axes + a is the forward difference at cell p along axis a, and is empty at the border.
  static CoupledTerm total_variation(double weight, std::span<const std::size_t> shape);

  bool is_absent() const { return matrix->rows() == 0; }
  /// The factor on h, if that is a norm.
  double weight() const { return is_absent() ? 0 : h->value(Vector::Unit(matrix->rows(), 0)); }

  /// out = M x.
  void apply(const Vector& x, Vector& out) const;
  /// out += scale · Mᵀ y.
  void add_adjoint(double scale, const Vector& y, Vector& out) const;
};

}  // namespace gossipsim
