#include "core/costs/minibatches.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

namespace gossipsim {

// Gower et al.'s expected smoothness is a mean of L and of the roughest row's. SAGA's memory adds
// noise of its own, so there the row counts for more.
double sampled_smoothness(const RowCosts& costs, AgentIndex agent, double smoothness,
                          const Sampling& sampling) {
  constexpr double kSgdFactor = 2;
  constexpr double kSagaFactor = 4;
  const RowLoss& loss = costs.losses[agent];
  const auto rows = static_cast<double>(loss.matrix().rows());
  const auto batch = static_cast<double>(sampling.batch);
  if (rows <= batch) return smoothness;
  double longest = 0;
  for (Index row = 0; row < loss.matrix().rows(); ++row) {
    double squares = 0;
    loss.matrix().for_each(row, [&](Index /*column*/, double a) { squares += a * a; });
    longest = std::max(longest, squares);
  }
  const double of_row = rows * largest_curvature(loss.loss()) * longest + costs.ridge;
  const double share = (rows - batch) / (batch * (rows - 1));
  return (1 - share) * smoothness + share * (sampling.is_saga ? kSagaFactor : kSgdFactor) * of_row;
}

Minibatches::Minibatches(const RowCosts& costs, const Sampling& sampling, const Streams& streams)
    : costs_(costs), sampling_(sampling), slopes_(costs.losses.front().outputs()) {
  for (AgentIndex agent = 0; agent < costs.losses.size(); ++agent) {
    Draws& own = draws_.emplace_back(Draws{streams.open(Purpose::kBatches, agent)});
    const std::size_t rows = costs.losses[agent].matrix().rows();
    own.order.resize(rows > sampling.batch ? rows : 0);
    std::iota(own.order.begin(), own.order.end(), 0U);
  }
}

void Minibatches::estimate(AgentIndex agent, std::span<const double> x, std::span<double> out) {
  const RowLoss& loss = costs_.losses[agent];
  Draws& own = draws_[agent];
  const std::size_t rows = own.order.size();
  const double scale = static_cast<double>(rows) / static_cast<double>(sampling_.batch);
  for (std::size_t j = 0; j < x.size(); ++j) out[j] = costs_.ridge * x[j];
  if (sampling_.is_saga) {
    if (own.gradient.size() == 0) {
      own.gradient.setZero(std::ssize(x));
      own.slopes.setZero(loss.matrix().rows() * loss.outputs());
    }
    Eigen::Map<Vector>(out.data(), std::ssize(out)) += own.gradient;
  }
  for (std::size_t drawn = 0; drawn < sampling_.batch; ++drawn) {
    std::swap(own.order[drawn], own.order[drawn + own.rng.below(rows - drawn)]);
    const Index row = own.order[drawn];
    loss.find_slopes(row, x, slopes_);
    if (sampling_.is_saga) {
      for (Index k = 0; k < slopes_.size(); ++k)
        slopes_[k] -= std::exchange(own.slopes[row * slopes_.size() + k], slopes_[k]);
      loss.add_row(row, 1, slopes_, {own.gradient.data(), x.size()});
    }
    loss.add_row(row, scale, slopes_, out);
  }
  rows_touched_ += sampling_.batch;
}

void Minibatches::forget(AgentIndex agent) {
  draws_[agent].slopes.setZero();
  draws_[agent].gradient.setZero();
}

}  // namespace gossipsim
