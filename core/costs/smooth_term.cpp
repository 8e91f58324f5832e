#include "core/costs/smooth_term.hpp"

#include <utility>

#include "core/costs/gram_spectrum.hpp"
#include "core/costs/loss_gradient.hpp"
#include "core/data/matrix_operations.hpp"

namespace gossipsim {

SmoothTerm::SmoothTerm(Definition definition) : definition_(std::move(definition)) {
  const Matrix& k = *definition_.matrix;
  if (definition_.linear.size() == 0)
    definition_.linear.setZero(definition_.transposed ? k.rows()
                                                      : definition_.outputs * k.columns());
}

double SmoothTerm::value(const Vector& x) const {
  const bool is_softmax = definition_.loss == Loss::kSoftmax;
  double sum = is_softmax ? as_softmax().value(x) : 0;
  for (Index k = 0; !is_softmax && k < rows().rows(); ++k)
    sum += loss_value(definition_.loss, rows().dot(k, x.data()), definition_.labels[k]);
  return with_other_terms(sum, x);
}

void SmoothTerm::gradient(const Vector& x, Vector& out) const {
  out.setZero(x.size());
  if (definition_.loss == Loss::kSoftmax) {
    as_softmax().add_gradient(x.data(), out.data());
  } else {
    add_loss_gradient(definition_.loss, rows(), definition_.labels, x.data(), out.data());
  }
  out = definition_.weight * out + definition_.ridge * x + definition_.linear;
}

double SmoothTerm::value_and_gradient(const Vector& x, Vector& out) const {
  if (definition_.loss == Loss::kSoftmax) {
    gradient(x, out);
    return value(x);
  }
  out = definition_.ridge * x + definition_.linear;
  double sum = 0;
  for (Index k = 0; k < rows().rows(); ++k) {
    const double z = rows().dot(k, x.data());
    const double label = definition_.labels[k];
    sum += loss_value(definition_.loss, z, label);
    rows().add_row(k, definition_.weight * loss_derivatives(definition_.loss, z, label).slope,
                   out.data());
  }
  return with_other_terms(sum, x);
}

double SmoothTerm::with_other_terms(double loss, const Vector& x) const {
  return definition_.weight * loss + definition_.ridge / 2 * x.squaredNorm() +
         definition_.linear.dot(x);
}

double SmoothTerm::squared_norm() const {
  std::call_once(norm_known_, [this] { squared_norm_ = gram_bounds(*definition_.matrix).largest; });
  return squared_norm_;
}

Vector SmoothTerm::coordinate_smoothness() const {
  const Matrix& by_column = columns();
  Vector beta = Vector::Constant(dimension(), definition_.ridge);
  for (Index i = 0; i < beta.size(); ++i) {
    by_column.for_each(
        i, [&](Index /*row*/, double entry) { beta[i] += curvature() * entry * entry; });
  }
  return beta;
}

const Matrix& SmoothTerm::flipped() const {
  std::call_once(flipped_known_,
                 [this] { flipped_ = std::make_unique<Matrix>(transpose(*definition_.matrix)); });
  return *flipped_;
}

MovingPoint::MovingPoint(const SmoothTerm& f)
    : f_(f.definition()),
      columns_(f.columns()),
      x_(Vector::Zero(f.dimension())),
      predictions_(Vector::Zero(f_.labels.size())),
      slopes_(f_.labels.size()) {
  for (Index k = 0; k < slopes_.size(); ++k)
    slopes_[k] = loss_derivatives(f_.loss, 0, f_.labels[k]).slope;
}

void MovingPoint::move_to(Index i, double value) {
  const double change = value - x_[i];
  x_[i] = value;
  if (change == 0) return;
  if (f_.loss == Loss::kSquared) return columns_.add_row(i, change, slopes_.data());
  columns_.for_each(i, [&](Index k, double entry) {
    predictions_[k] += change * entry;
    slopes_[k] = loss_derivatives(f_.loss, predictions_[k], f_.labels[k]).slope;
  });
}

}  // namespace gossipsim
