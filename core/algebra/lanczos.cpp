#include "core/algebra/lanczos.hpp"

#include <cmath>

#include "core/algebra/eigenvalues.hpp"
#include "core/random/rng.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {
namespace {

double length_of(const Eigen::VectorXd& x) {
  const double quick = x.norm();
  return quick > 1e-150 && quick < 1e150 ? quick : x.blueNorm();
}

}  // namespace

Lanczos::Lanczos(const SymmetricMap& add_product, Eigen::VectorXd start, Eigen::Index most_steps,
                 const std::function<void(Eigen::VectorXd&)>& confine)
    : diagonal_(most_steps), beside_(most_steps) {
  Eigen::VectorXd& current = start;
  current /= length_of(current);
  Eigen::VectorXd next = Eigen::VectorXd::Zero(current.size());
  Eigen::Index done = 0;
  while (done < most_steps) {
    checkpoint();
    add_product(current, next);
    const double along = diagonal_[done] = next.dot(current);
    next -= along * current;
    if (confine) confine(next);
    const double rest = beside_[done++] = length_of(next);
    if (!(rest > 1e-12 * std::abs(along))) break;
    next.swap(current);
    current *= 1 / rest;
    next *= -rest;
  }
  diagonal_.conservativeResize(done);
  beside_.conservativeResize(done - 1);
}

Eigen::VectorXd Lanczos::values() const { return tridiagonal_eigenvalues(diagonal_, beside_); }

double Lanczos::least_that_matters() const {
  constexpr double kNegligibleShare = 1e-8;
  const WeightedValues ritz = tridiagonal_weights(diagonal_, beside_);
  const double largest = ritz.values.maxCoeff();
  if (!(largest > 0)) return largest;
  const Eigen::ArrayXd values = (ritz.values / largest).max(1e-30);
  const double total = (ritz.weights * values).sum();
  // Each share is that of all the values up to about this one, since rounding splits a value into
  // copies, and deals out its weight by chance.
  const Eigen::ArrayXd shares = values.unaryExpr([&](double value) {
    return (ritz.weights * values / (1 + (values / value).square().square().square())).sum() /
           total;
  });
  // A value with a negligible share is lifted out of the way, by degrees.
  const Eigen::ArrayXd inverses = 1 / (values + 1 / (1 + (shares / kNegligibleShare).square()));
  const Eigen::ArrayXd weights = ritz.weights * inverses.square().square();
  return largest * std::sqrt(weights.sum() / (weights * inverses.square()).sum());
}

double Lanczos::least_excited() const {
  const Eigen::Index size = diagonal_.size();
  // Lifted a little, since rounding can make a singular matrix indefinite.
  Eigen::VectorXd pivots = diagonal_.array() + 1e-13 * diagonal_.maxCoeff();
  for (Eigen::Index i = 1; i < size; ++i)
    pivots[i] -= beside_[i - 1] * (beside_[i - 1] / pivots[i - 1]);
  if (!(pivots.array() > 0).all()) return 0;
  Eigen::VectorXd x = Eigen::VectorXd::Unit(size, 0);
  double growth = 1;
  for (int pass = 0; pass < 3; ++pass) {
    x /= growth;
    for (Eigen::Index i = 1; i < size; ++i) x[i] -= beside_[i - 1] / pivots[i - 1] * x[i - 1];
    x[size - 1] /= pivots[size - 1];
    for (Eigen::Index i = size - 1; i-- > 0;) x[i] = (x[i] - beside_[i] * x[i + 1]) / pivots[i];
    growth = x.blueNorm();
  }
  return 1 / growth;
}

Eigen::VectorXd fixed_noise(Eigen::Index size) {
  Rng rng(0, 0, Purpose::kNumerics);
  Eigen::VectorXd noise(size);
  for (double& entry : noise) entry = rng.normal();
  return noise;
}

}  // namespace gossipsim
