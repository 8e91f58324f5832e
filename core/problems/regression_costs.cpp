#include "core/problems/regression_costs.hpp"

#include <cstddef>
#include <cstdint>

#include "core/costs/scalar_quadratic.hpp"

namespace gossipsim {
namespace {

// Every agent of every thread keeps a factor, so beyond this it must not outgrow the agent's data.
constexpr Index kLargestOrder = 256;

}  // namespace

RegressionCosts::RegressionCosts(const std::vector<RowLoss>& losses, double l1_share,
                                 double l2_share, const Box& box)
    : losses_(losses),
      l1_share_(l1_share),
      l2_share_(l2_share),
      box_(box),
      solvers_(losses.size()) {}

void RegressionCosts::gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) {
  const RowLoss& loss = losses_[agent];
  const auto& columns = loss.columns();
  touch(loss.matrix().rows());
  for (std::size_t j = 0; j < x.size(); ++j) out[j] = l2_share_ * x[j];
  if (columns.size() == x.size()) return loss.add_gradient(x.data(), out.data());

  touched_x_.resize(columns.size());
  touched_gradient_.assign(columns.size(), 0);
  for (std::size_t k = 0; k < columns.size(); ++k) touched_x_[k] = x[columns[k]];
  loss.add_gradient(touched_x_.data(), touched_gradient_.data());
  for (std::size_t k = 0; k < columns.size(); ++k) out[columns[k]] += touched_gradient_[k];
}

void RegressionCosts::prox(AgentIndex agent, double step, std::span<const double> point,
                           std::span<double> x) {
  // The l2 term and the distance to the point make one ridge around shrink · point. That settles
  // the features that the agent's rows do not touch.
  const double shrink = 1 / (1 + step * l2_share_);
  const auto solve_untouched = [&] {
    for (std::size_t j = 0; j < x.size(); ++j) {
      x[j] = shrink * soft_threshold(point[j], step * l1_share_);
    }
    box_.project(x);
  };
  const auto& columns = losses_[agent].columns();
  if (columns.empty() || step == 0) return solve_untouched();

  if (!solvers_[agent]) {
    solvers_[agent] = std::make_unique<Newton>(losses_[agent], kLargestOrder);
    solvers_[agent]->penalty().box = box_.on(columns);
  }
  Newton& newton = *solvers_[agent];
  Penalty& penalty = newton.penalty();
  penalty.l1 = l1_share_;
  penalty.ridge = l2_share_ + 1 / step;
  Vector& touched = newton.x();
  for (Index k = 0; k < touched.size(); ++k) {
    penalty.center[k] = shrink * point[columns[k]];
    touched[k] = x[columns[k]];
  }
  const std::uint64_t earlier_passes = newton.passes();
  // A guess far out, where the logistic loss is all kinks, is worse than none.
  if (!newton.minimize(newton.ample_steps())) {
    touched.setZero();
    if (!newton.minimize(newton.ample_steps())) count_unsolved({touched.data(), columns.size()});
  }
  touch((newton.passes() - earlier_passes) * losses_[agent].matrix().rows());
  if (columns.size() < x.size()) solve_untouched();
  for (Index k = 0; k < touched.size(); ++k) x[columns[k]] = touched[k];
}

void RegressionCosts::prox_penalty(AgentIndex /*agent*/, double step, std::span<double> x) {
  soft_threshold(x, step * l1_share_);
  box_.project(x);
}

}  // namespace gossipsim
