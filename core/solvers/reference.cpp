#include "core/solvers/reference.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "core/solvers/newton.hpp"
#include "core/solvers/warm_start.hpp"

namespace gossipsim {
namespace {

constexpr Index kLargestFactor = 1500;
// Of the objective; a looser certificate earns a warning.
constexpr double kAcceptedGap = 1e-8;
// The budget, in multiply-adds, so that the result does not depend on the machine's speed.
constexpr double kLeastWork = 2e11;
constexpr double kWorkInPasses = 2e4;

double pass_work(const RowLoss& loss) {
  return static_cast<double>(loss.matrix().stored() * loss.outputs() + 1);
}

bool separates(const RowLoss& loss, const Evaluation& at) {
  if (loss.loss() == Loss::kLogistic)
    return (at.predictions.array() * loss.labels().array() > 0).all();
  for (Index row = 0; row < loss.labels().size(); ++row) {
    const auto z = at.predictions.segment(row * loss.outputs(), loss.outputs());
    if ((z.array() >= z[static_cast<Index>(loss.labels()[row])]).count() > 1) return false;
  }
  return true;
}

// About as many gradient steps as a few factors on the present support would cost.
Index warm_steps(const RowLoss& loss, const Vector& x) {
  constexpr double kMostSteps = 3000;
  const Index support = std::min((x.array() != 0).count(), loss.matrix().rows());
  return static_cast<Index>(std::min(std::pow(support, 3) / pass_work(loss), kMostSteps));
}

// Lowering l1 in stages keeps the support, and so each Newton system, small.
void approach_l1(Newton& newton, const RowLoss& loss, double l1) {
  constexpr double kShrink = 0.3;
  constexpr int kMostStages = 16;
  constexpr Index kStepsPerStage = 20;
  constexpr Index kEnoughWarmSteps = 200;
  newton.minimize(0);
  double weight = newton.evaluation().gradient.lpNorm<Eigen::Infinity>();
  for (int stage = 1; weight > l1; ++stage) {
    weight = stage < kMostStages ? std::max(kShrink * weight, l1) : l1;
    newton.penalty().l1 = weight;
    const Index steps = warm_steps(loss, newton.x());
    warm_start(loss, newton.penalty(), steps, newton.x());
    if (steps < kEnoughWarmSteps) newton.minimize(kStepsPerStage);
  }
  newton.penalty().l1 = l1;
}

// Runs Newton's method until it ends, the work is spent, or it separates classes that may escape.
void descend(Newton& newton, const RowLoss& loss, bool may_escape) {
  const Index round = may_escape ? 10 : 40;
  const Index most_steps = may_escape ? 200 : newton.ample_steps();
  const double budget = newton.work() + kLeastWork + kWorkInPasses * pass_work(loss);
  for (Index steps = 0; steps < most_steps && newton.work() < budget; steps += round) {
    if (newton.minimize(round)) return;
    if (may_escape && separates(loss, newton.evaluation())) return;
  }
}

// Without a penalty, softmax does not change if all classes' weights move together. Gradients never
// move them so, and the minimizer that methods reach from 0 is the one whose classes sum to 0.
void center_classes(Newton& newton, const RowLoss& loss) {
  Eigen::Map<Eigen::MatrixXd> weights(newton.x().data(), loss.matrix().columns(), loss.outputs());
  const Vector mean = weights.rowwise().mean();
  weights.colwise() -= mean;
  newton.minimize(0);
}

}  // namespace

ReferenceSolution solve_reference(const RowLoss& loss, double l1, double l2, Box box) {
  Newton newton(loss, kLargestFactor);
  newton.penalty().ridge = l2;
  const bool may_escape =
      loss.loss() != Loss::kSquared && l1 == 0 && l2 == 0 && box.is_everything();
  newton.penalty().box = std::move(box);
  if (l1 > 0) approach_l1(newton, loss, l1);
  descend(newton, loss, may_escape);
  if (may_escape && loss.outputs() > 1) center_classes(newton, loss);

  const Vector& x = newton.x();
  const double objective = loss.value(x) + l1 * x.lpNorm<1>() + 0.5 * l2 * x.squaredNorm();
  if (may_escape && separates(loss, newton.evaluation())) {
    return {
        x,
        {objective, kInfinity, false, "the objective is never negative"},
        fmt::format("the {}classes are linearly separable, so no minimizer exists; set l2 or l1 "
                    "above 0",
                    loss.outputs() > 2 ? "" : "two ")};
  }
  ReferenceSolution solution{x, certify(loss, newton.penalty(), newton.evaluation(), objective),
                             ""};
  // A perfect fit leaves an objective of pure rounding, which no certificate can undercut.
  const double rounding = 1e-22 * loss.labels().squaredNorm();
  if (!solution.certificate.attained) {
    solution.warning =
        "a minimizer may not exist, as when a feature separates some rows from the other class; "
        "set l2 or l1 above 0";
  } else if (!(solution.certificate.gap <= kAcceptedGap * objective + rounding)) {
    solution.warning = fmt::format(
        "the reference objective {:.9g} is certified only to within {:.2g}; scale the features "
        "or raise l2",
        objective, solution.certificate.gap);
  }
  return solution;
}

}  // namespace gossipsim
