#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/costs/loss.hpp"
#include "core/costs/softmax.hpp"
#include "core/data/dataset.hpp"
#include "core/data/interleaved_rows.hpp"
#include "core/data/matrix.hpp"
#include "core/data/padded_rows.hpp"

namespace gossipsim {

/// A point and what one pass over the rows tells about it.
struct Evaluation {
  Vector x;
  Vector gradient;
  Vector predictions;  ///< Like the slopes and curvatures, one per row and output.
  Vector slopes;
  Vector curvatures;  ///< For softmax, the probabilities, from which they follow.
};

/// Σ_i loss(a_iᵀx, b_i) over some rows of a data set. Its Vectors have one entry for each of
/// columns(), the coordinates of x that those rows touch; its spans have one for every coordinate.
class RowLoss {
 public:
  RowLoss(Loss loss, const Dataset& data, std::span<const std::uint32_t> rows);

  /// Lays small sparse rows out again for gradients, products and batches. `data` is their source.
  void copy_for_speed(const Dataset& data);
  /// What that takes for all the rows, without the zeros that fill up packets.
  static double copy_bytes(const Dataset& data);

  Loss loss() const { return loss_; }
  /// The predictions of a row, each from its own block of x: 1, or the classes of softmax.
  Index outputs() const { return outputs_; }
  const Matrix& matrix() const { return part_.matrix; }
  const std::vector<std::uint32_t>& columns() const { return part_.columns; }
  const Vector& labels() const { return labels_; }
  SoftmaxRows as_softmax() const { return {matrix(), labels_, outputs_}; }

  /// The entries of x that the rows touch.
  Vector gather(std::span<const double> x) const;

  double value(const Vector& x) const;
  /// value(x) − value(reference), without cancellation.
  double change(const Vector& x, const Vector& reference) const;

  /// out = the gradient at x; both have an entry for each of columns().
  void gradient(const double* x, double* out, std::vector<double>& workspace) const;

  /// out = A x, and out = Aᵀy.
  void multiply(const Vector& x, Vector& out) const;
  void multiply_transposed(const Vector& y, Vector& out) const;

  /// Storage for evaluate(), at x = 0.
  Evaluation blank_evaluation() const;
  /// Fills in the rest from at.x.
  void evaluate(Evaluation& at) const;

  /// An upper bound, tight to a few percent, on how far `to` lies above the tangent at `from`.
  double rise_above_tangent(const Evaluation& from, const Evaluation& to) const;

  /// Where an evaluation found these curvatures.
  void add_hessian_product(const Vector& curvatures, const Vector& v, Vector& out) const;
  void hessian_diagonal(const Vector& curvatures, Vector& out) const;

  /// These rows' derivatives by their predictions, row after row. `labels` is workspace for each.
  void find_slopes(std::span<const std::uint32_t> rows, std::span<const double> x, Vector& slopes,
                   Vector& labels) const;
  /// out += these rows, times `scale` and each output's factor.
  void add_rows(std::span<const std::uint32_t> rows, double scale, const Vector& factors,
                std::span<double> out) const;

 private:
  struct Copies {
    InterleavedRows rows;
    InterleavedRows columns;
    PaddedRows for_batches;
  };

  void predict(std::span<const std::uint32_t> rows, std::span<const double> x, double* out) const;

  Loss loss_;
  Index outputs_;
  Submatrix part_;
  Vector labels_;
  std::shared_ptr<const Copies> copies_;  // Only where they pay.
};

}  // namespace gossipsim
