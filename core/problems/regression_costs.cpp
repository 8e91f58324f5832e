#include "core/problems/regression_costs.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

#include "core/costs/scalar_quadratic.hpp"
#include "core/costs/separable_term.hpp"

namespace gossipsim {
namespace {

// Every agent of every thread keeps a factor, so beyond this it must not outgrow the agent's data.
constexpr Index kLargestOrder = 256;

// A row's gradient is the row times a slope, so SAGA keeps only the slopes.
class RegressionBatches final : public BatchGradients {
 public:
  RegressionBatches(const std::vector<RowLoss>& losses, double ridge, bool is_saga)
      : losses_(losses), ridge_(ridge), memories_(is_saga ? losses.size() : 0) {}

  void estimate(AgentIndex agent, std::span<const std::uint32_t> batch, double scale,
                std::span<const double> x, std::span<double> out) override {
    const RowLoss& loss = losses_[agent];
    labels_.resize(std::ssize(batch));
    slopes_.resize(labels_.size() * loss.outputs());
    const double ridge = ridge_;
    for (std::size_t j = 0; j < x.size(); ++j) out[j] = ridge * x[j];
    loss.find_slopes(batch, x, slopes_, labels_);
    if (!memories_.empty()) {
      Memory& own = memories_[agent];
      if (own.gradient.size() == 0)
        own = {Vector::Zero(loss.matrix().rows() * loss.outputs()), Vector::Zero(std::ssize(x))};
      as_vector(out) += own.gradient;
      Index place = 0;
      for (const Index row : batch) {
        for (Index k = 0; k < loss.outputs(); ++k, ++place)
          slopes_[place] -= std::exchange(own.slopes[row * loss.outputs() + k], slopes_[place]);
      }
      loss.add_rows(batch, 1, slopes_, {own.gradient.data(), x.size()});
    }
    loss.add_rows(batch, scale, slopes_, out);
  }

  void forget(AgentIndex agent) override {
    if (!memories_.empty()) memories_[agent] = {};
  }

 private:
  // Each row's last slopes, from zero, and the gradient that they add up to.
  struct Memory {
    Vector slopes;
    Vector gradient;
  };

  const std::vector<RowLoss>& losses_;
  double ridge_;
  std::vector<Memory> memories_;
  Vector slopes_;
  Vector labels_;
};

}  // namespace

RegressionCosts::Solvers::Solvers(const RowLoss& loss) : newton(loss, kLargestOrder) {
  if (RowNewton::suits(loss)) by_rows.emplace(loss);
}

bool RegressionCosts::Solvers::minimize() {
  if (by_rows && by_rows->minimize(newton.penalty(), newton.x())) return true;
  if (newton.minimize(newton.ample_steps())) return true;
  // A guess far out, where the logistic loss is all kinks, is worse than none.
  newton.x().setZero();
  return newton.minimize(newton.ample_steps());
}

RegressionCosts::RegressionCosts(const std::vector<RowLoss>& losses, double l1_share,
                                 double l2_share, const Box& box)
    : losses_(losses),
      l1_share_(l1_share),
      l2_share_(l2_share),
      box_(box),
      solvers_(losses.size()) {
  std::size_t widest = 0;
  for (const RowLoss& loss : losses) widest = std::max(widest, loss.columns().size());
  touched_x_.resize(widest);
  touched_gradient_.resize(widest);
}

double RegressionCosts::value(AgentIndex agent, std::span<const double> x) {
  const RowLoss& loss = losses_[agent];
  touch(loss.matrix().rows());
  return loss.value(loss.gather(x)) + l2_share_ / 2 * as_vector(x).squaredNorm();
}

std::unique_ptr<BatchGradients> RegressionCosts::batch_gradients(bool is_saga) {
  return std::make_unique<RegressionBatches>(losses_, l2_share_, is_saga);
}

void RegressionCosts::gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) {
  const RowLoss& loss = losses_[agent];
  const auto& columns = loss.columns();
  touch(loss.matrix().rows());
  if (columns.size() == x.size()) {
    loss.gradient(x.data(), out.data(), slopes_);
    for (std::size_t j = 0; j < x.size(); ++j) out[j] += l2_share_ * x[j];
    return;
  }
  for (std::size_t j = 0; j < x.size(); ++j) out[j] = l2_share_ * x[j];
  for (std::size_t k = 0; k < columns.size(); ++k) touched_x_[k] = x[columns[k]];
  loss.gradient(touched_x_.data(), touched_gradient_.data(), slopes_);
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
    solvers_[agent] = std::make_unique<Solvers>(losses_[agent]);
    solvers_[agent]->newton.penalty().box = box_.on(columns);
  }
  Solvers& solvers = *solvers_[agent];
  Penalty& penalty = solvers.newton.penalty();
  penalty.l1 = l1_share_;
  penalty.ridge = l2_share_ + 1 / step;
  Vector& touched = solvers.newton.x();
  for (Index k = 0; k < touched.size(); ++k) {
    penalty.center[k] = shrink * point[columns[k]];
    touched[k] = x[columns[k]];
  }
  const std::uint64_t earlier_passes = solvers.passes();
  if (!solvers.minimize()) count_unsolved({touched.data(), columns.size()});
  touch((solvers.passes() - earlier_passes) * losses_[agent].matrix().rows());
  if (columns.size() < x.size()) solve_untouched();
  for (Index k = 0; k < touched.size(); ++k) x[columns[k]] = touched[k];
}

void RegressionCosts::prox_penalty(AgentIndex /*agent*/, double step, std::span<double> x) {
  shrink_into(box_, step * l1_share_, x);
}

}  // namespace gossipsim
