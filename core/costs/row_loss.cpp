#include "core/costs/row_loss.hpp"

#include <algorithm>
#include <iterator>

#include "core/costs/loss_gradient.hpp"

namespace gossipsim {

RowLoss::RowLoss(Loss loss, const Dataset& data, std::span<const std::uint32_t> rows)
    : loss_(loss), part_(data.matrix->select(rows)), labels_(std::ssize(rows)) {
  for (Index row = 0; row < labels_.size(); ++row) labels_[row] = data.labels[rows[row]];
}

Vector RowLoss::gather(std::span<const double> x) const {
  Vector touched(matrix().columns());
  for (Index k = 0; k < touched.size(); ++k) touched[k] = x[columns()[k]];
  return touched;
}

double RowLoss::value(const Vector& x) const {
  double sum = 0;
  for (Index row = 0; row < labels_.size(); ++row) {
    sum += loss_value(loss_, matrix().dot(row, x.data()), labels_[row]);
  }
  return sum;
}

double RowLoss::change(const Vector& x, const Vector& reference) const {
  const Vector difference = x - reference;
  double sum = 0;
  for (Index row = 0; row < labels_.size(); ++row) {
    sum += loss_change(loss_, matrix().dot(row, reference.data()),
                       matrix().dot(row, difference.data()), labels_[row]);
  }
  return sum;
}

void RowLoss::add_gradient(const double* x, double* out) const {
  add_loss_gradient(loss_, matrix(), labels_, x, out);
}

Evaluation RowLoss::blank_evaluation() const {
  const Vector per_column = Vector::Zero(matrix().columns());
  const Vector per_row = Vector::Zero(matrix().rows());
  return {per_column, per_column, per_row, per_row, per_row};
}

void RowLoss::evaluate(Evaluation& at) const {
  // Three short loops over a few cached rows overlap in the processor better than one long chain.
  constexpr Index kRowsAtOnce = 8;
  at.gradient.setZero();
  for (Index first = 0; first < labels_.size(); first += kRowsAtOnce) {
    const Index last = std::min(first + kRowsAtOnce, labels_.size());
    for (Index row = first; row < last; ++row) at.predictions[row] = matrix().dot(row, at.x.data());
    for (Index row = first; row < last; ++row) {
      const auto [slope, curvature] = loss_derivatives(loss_, at.predictions[row], labels_[row]);
      at.slopes[row] = slope;
      at.curvatures[row] = curvature;
    }
    matrix().add_rows(first, last, at.slopes, at.gradient);
  }
}

double RowLoss::rise_above_tangent(const Evaluation& from, const Evaluation& to) const {
  if (loss_ == Loss::kSquared) return 0.5 * (to.predictions - from.predictions).squaredNorm();
  double sum = 0;
  for (Index row = 0; row < labels_.size(); ++row) {
    const double z = from.predictions[row];
    const double shift = to.predictions[row] - z;
    // The logistic curvature changes by at most a factor exp|shift|.
    sum += std::abs(shift) < 0.05
               ? 0.5 * from.curvatures[row] * shift * shift * (1 + std::abs(shift))
               : loss_change(loss_, z, shift, labels_[row]) - from.slopes[row] * shift;
  }
  return sum;
}

}  // namespace gossipsim
