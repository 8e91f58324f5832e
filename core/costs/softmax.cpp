#include "core/costs/softmax.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gossipsim {
namespace softmax {

double value(const PerClass& z, Index label) {
  Index likeliest = 0;
  const double largest = z.maxCoeff(&likeliest);
  double others = 0;
  for (Index k = 0; k < z.size(); ++k) others += k == likeliest ? 0 : std::exp(z[k] - largest);
  return largest - z[label] + std::log1p(others);
}

double change(const PerClass& z, const PerClass& shift, Index label) {
  if (shift.maxCoeff() - shift.minCoeff() > 1) return value(z + shift, label) - value(z, label);
  const double largest = z.maxCoeff();
  double total = 0;
  double growth = 0;
  for (Index k = 0; k < z.size(); ++k) {
    const double odds = std::exp(z[k] - largest);
    total += odds;
    growth += odds * std::expm1(shift[k] - shift[label]);
  }
  return std::log1p(growth / total);
}

void differentiate(const PerClass& z, Index label, Eigen::Ref<Vector> chances,
                   Eigen::Ref<Vector> slopes) {
  const double largest = z.maxCoeff();
  double others = 0;
  for (Index k = 0; k < z.size(); ++k) {
    chances[k] = std::exp(z[k] - largest);
    others += k == label ? 0 : chances[k];
  }
  const double total = others + chances[label];
  slopes = chances /= total;
  slopes[label] = -others / total;  // Its chance less 1 would lose the digits of a good fit.
}

}  // namespace softmax

void SoftmaxRows::predict(Index row, const double* x, Eigen::Ref<Vector> z) const {
  for (Index k = 0; k < classes_; ++k) z[k] = a_.dot(row, x + k * a_.columns());
}

void SoftmaxRows::add_row(Index row, const softmax::PerClass& scales, double* out) const {
  for (Index k = 0; k < classes_; ++k) a_.add_row(row, scales[k], out + k * a_.columns());
}

double SoftmaxRows::value(const Vector& x) const {
  Vector z(classes_);
  double sum = 0;
  for (Index row = 0; row < a_.rows(); ++row) {
    predict(row, x.data(), z);
    sum += softmax::value(z, label(row));
  }
  return sum;
}

double SoftmaxRows::change(const Vector& x, const Vector& reference) const {
  const Vector difference = x - reference;
  Vector z(classes_);
  Vector shift(classes_);
  double sum = 0;
  for (Index row = 0; row < a_.rows(); ++row) {
    predict(row, reference.data(), z);
    predict(row, difference.data(), shift);
    sum += softmax::change(z, shift, label(row));
  }
  return sum;
}

void SoftmaxRows::add_gradient(const double* x, double* out) const {
  Vector z(classes_);
  for (Index row = 0; row < a_.rows(); ++row) {
    predict(row, x, z);
    softmax::differentiate(z, label(row), z, z);
    add_row(row, z, out);
  }
}

void SoftmaxRows::evaluate(const Vector& x, Vector& predictions, Vector& chances, Vector& slopes,
                           Vector& gradient) const {
  gradient.setZero();
  for (Index row = 0; row < a_.rows(); ++row) {
    predict(row, x.data(), of_row(predictions, row));
    softmax::differentiate(of_row(predictions, row), label(row), of_row(chances, row),
                           of_row(slopes, row));
    add_row(row, of_row(slopes, row), gradient.data());
  }
}

double SoftmaxRows::rise_above_tangent(const Vector& predictions, const Vector& chances,
                                       const Vector& slopes,
                                       const Vector& later_predictions) const {
  Vector shift(classes_);
  double sum = 0;
  for (Index row = 0; row < a_.rows(); ++row) {
    shift = of_row(later_predictions, row) - of_row(predictions, row);
    const double range = shift.maxCoeff() - shift.minCoeff();
    if (range < 0.05) {  // The curvature changes by at most a factor exp(range).
      shift.array() -= of_row(chances, row).dot(shift);
      sum += 0.5 * of_row(chances, row).dot(shift.cwiseAbs2()) * (1 + range);
    } else {
      sum += softmax::change(of_row(predictions, row), shift, label(row)) -
             of_row(slopes, row).dot(shift);
    }
  }
  return sum;
}

void SoftmaxRows::add_hessian_product(const Vector& chances, const Vector& v, Vector& out) const {
  Vector shift(classes_);
  for (Index row = 0; row < a_.rows(); ++row) {
    predict(row, v.data(), shift);
    // Taken from the label's, since its chance may be 1 but for rounding.
    shift.array() -= double{shift[label(row)]};
    shift.array() -= of_row(chances, row).dot(shift);
    shift.array() *= of_row(chances, row).array();
    add_row(row, shift, out.data());
  }
}

void SoftmaxRows::hessian_diagonal(const Vector& chances, Vector& out) const {
  out.setZero(classes_ * a_.columns());
  for (Index row = 0; row < a_.rows(); ++row) {
    for (Index k = 0; k < classes_; ++k) {
      const double chance = chances[row * classes_ + k];
      const double curvature = std::max(chance * (1 - chance), 1e-30);
      a_.for_each(row, [&](Index j, double entry) {
        out[k * a_.columns() + j] += curvature * entry * entry;
      });
    }
  }
}

Matrix SoftmaxRows::hessian_rows(const Vector& chances) const {
  SparseRows entries;
  for (Index place = 0; place < chances.size(); ++place) {
    const Index row = place / classes_;
    for (Index k = 0; k < classes_; ++k) {
      const double factor = (k == place % classes_ ? 1 : 0) - chances[row * classes_ + k];
      a_.for_each(row, [&](Index j, double entry) {
        entries.columns.push_back(k * a_.columns() + j);
        entries.values.push_back(factor * entry);
      });
    }
    entries.starts.push_back(entries.values.size());
  }
  return {std::move(entries), classes_ * a_.columns()};
}

}  // namespace gossipsim
