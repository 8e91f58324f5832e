#include "core/solvers/reference.hpp"

#include <fmt/core.h>

#include "core/solvers/newton.hpp"

namespace gossipsim {
namespace {

constexpr Index kLargestOrder = 1500;
// Of the objective; a looser certificate earns a warning.
constexpr double kAcceptedGap = 1e-8;

bool separates(const RowLoss& loss, const Evaluation& at) {
  return (at.predictions.array() * loss.labels().array() > 0).all();
}

// Lowering l1 in stages keeps the support, and so each Newton system, small.
void approach_l1(Newton& newton, double l1) {
  constexpr double kShrink = 0.3;
  constexpr int kMostStages = 16;
  constexpr Index kStepsPerStage = 20;
  newton.minimize(0);
  double weight = kShrink * newton.evaluation().gradient.lpNorm<Eigen::Infinity>();
  for (int stage = 0; stage < kMostStages && weight > l1; ++stage, weight *= kShrink) {
    newton.penalty().l1 = weight;
    newton.minimize(kStepsPerStage);
  }
  newton.penalty().l1 = l1;
}

// Without a penalty the logistic loss may fall for ever, so look for separation along the way.
void descend_until_separated(Newton& newton, const RowLoss& loss) {
  constexpr int kRounds = 20;
  constexpr Index kStepsPerRound = 10;
  for (int round = 0; round < kRounds; ++round) {
    if (newton.minimize(kStepsPerRound) || separates(loss, newton.evaluation())) return;
  }
}

}  // namespace

ReferenceSolution solve_reference(const RowLoss& loss, double l1, double l2) {
  Newton newton(loss, kLargestOrder);
  newton.penalty().ridge = l2;
  const bool may_escape = loss.loss() == Loss::kLogistic && l1 == 0 && l2 == 0;
  if (may_escape) {
    descend_until_separated(newton, loss);
  } else {
    if (l1 > 0) approach_l1(newton, l1);
    newton.minimize(newton.ample_steps());
  }

  const Vector& x = newton.x();
  const double objective = loss.value(x) + l1 * x.lpNorm<1>() + 0.5 * l2 * x.squaredNorm();
  if (may_escape && separates(loss, newton.evaluation())) {
    return {x,
            {objective, kInfinity, false, "the objective is never negative"},
            "the two classes are linearly separable, so no minimizer exists; set l2 or l1 above 0"};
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
