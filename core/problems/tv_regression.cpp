#include "core/problems/tv_regression.hpp"

#include <algorithm>
#include <iterator>

#include "core/data/matrix_operations.hpp"
#include "core/problems/composite_forms.hpp"
#include "core/problems/gap_record.hpp"
#include "core/solvers/methods/fista.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {

TvRegression::TvRegression(const Dataset& data, const std::vector<std::size_t>& shape, double l1,
                           double tv)
    : composite_(regression_composite(Loss::kSquared, data, l1, 0)),
      shape_(shape),
      norm_(tv, std::ssize(shape)) {
  if (tv > 0) composite_.coupled = CoupledTerm::total_variation(tv, shape);
}

double TvRegression::objective(std::span<const double> x) const {
  const Vector point = as_vector(x);
  Vector differences;
  composite_.coupled.apply(point, differences);
  return composite_.f->value(point) + composite_.g.l1 * point.lpNorm<1>() +
         norm_.value(differences);
}

// Sends each cell's imbalance to an earlier neighbour through the multiplier between them. If the
// imbalances sum to zero, none is left.
void TvRegression::cancel_along_tree(Vector& imbalance, Vector& multiplier) const {
  for (Index cell = imbalance.size() - 1; cell > 0; --cell) {
    Index axis = std::ssize(shape_) - 1;
    Index stride = 1;
    while (cell / stride % static_cast<Index>(shape_[axis]) == 0)
      stride *= static_cast<Index>(shape_[axis--]);
    multiplier[(cell - stride) * std::ssize(shape_) + axis] -= imbalance[cell];
    imbalance[cell - stride] += imbalance[cell];
  }
}

// The dual is −½‖u‖² − bᵀu over ‖Aᵀu + ∇ᵀy‖∞ ≤ l1 and ‖y_p‖ ≤ tv. The residual is nearly such a u,
// and is scaled down until it is one.
double TvRegression::lower_bound(const Vector& x, Vector multiplier) const {
  const Matrix& a = composite_.f->rows();
  const Vector& b = composite_.f->definition().labels;
  const double l1 = composite_.g.l1;
  Vector u;
  multiply(a, x, u);
  u -= b;
  if (l1 == 0) {  // Then Aᵀu must sum to zero, as every ∇ᵀy does.
    Vector sums;
    multiply(a, Vector::Ones(x.size()), sums);
    if (sums.squaredNorm() > 0) u -= sums.dot(u) / sums.squaredNorm() * sums;
  }
  Vector imbalance = Vector::Zero(x.size());
  add_transposed(a, 1, u, imbalance);
  composite_.coupled.add_adjoint(1, multiplier, imbalance);
  if (l1 == 0) cancel_along_tree(imbalance, multiplier);
  const double largest = l1 > 0 ? imbalance.lpNorm<Eigen::Infinity>() : 0;
  u *= std::min(norm_.feasible_share(multiplier), largest > l1 ? l1 / largest : 1);
  return -u.squaredNorm() / 2 - b.dot(u);
}

Optimum TvRegression::solve() const {
  constexpr int kStepsPerRound = 25;
  constexpr std::size_t kInnerSteps = 60;
  const double step_work = static_cast<double>(
      composite_.f->rows().stored() + 4 * kInnerSteps * composite_.coupled.matrix->stored());
  const auto rounds =
      static_cast<int>(std::clamp(2e10 / (kStepsPerRound * (step_work + 1)), 60.0, 4000.0));
  const double smoothness = composite_.f->smoothness();
  Fista fista(composite_, {smoothness > 0 ? 1 / smoothness : 1, true, kInnerSteps});
  GapRecord record;
  for (int round = 0; round < rounds; ++round) {
    for (int step = 0; step < kStepsPerRound; ++step) {
      checkpoint();
      fista.step();
    }
    const std::vector<double> x(fista.x().begin(), fista.x().end());
    record.offer(x, objective(x), lower_bound(fista.x(), fista.dual()));
    if (record.is_within(1e-11)) break;
  }
  return record.optimum();
}

}  // namespace gossipsim
