#include "core/costs/minibatches.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/support/stable_order.hpp"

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
    : costs_(costs), sampling_(sampling) {
  for (AgentIndex agent = 0; agent < costs.losses.size(); ++agent) {
    Draws& own = draws_.emplace_back(Draws{streams.open(Purpose::kBatches, agent)});
    const std::size_t rows = costs.losses[agent].matrix().rows();
    own.order = plain_order<std::uint32_t>(rows > sampling.batch ? rows : 0);
    if (own.order.empty()) continue;
    labels_.resize(static_cast<Index>(sampling.batch));
    slopes_.resize(labels_.size() * costs.losses[agent].outputs());
  }
}

void Minibatches::estimate(AgentIndex agent, std::span<const double> x, std::span<double> out) {
  const RowLoss& loss = costs_.losses[agent];
  Draws& own = draws_[agent];
  const std::size_t rows = own.order.size();
  const double scale = static_cast<double>(rows) / static_cast<double>(sampling_.batch);
  const double ridge = costs_.ridge;
  for (std::size_t j = 0; j < x.size(); ++j) out[j] = ridge * x[j];
  if (sampling_.is_saga) {
    if (own.gradient.size() == 0) {
      own.gradient.setZero(std::ssize(x));
      own.slopes.setZero(loss.matrix().rows() * loss.outputs());
    }
    Eigen::Map<Vector>(out.data(), std::ssize(out)) += own.gradient;
  }
  Rng rng = own.rng;  // A copy stays in registers.
  for (std::size_t drawn = 0; drawn < sampling_.batch; ++drawn)
    std::swap(own.order[drawn], own.order[drawn + rng.below(rows - drawn)]);
  own.rng = rng;
  const std::span<const std::uint32_t> batch(own.order.data(), sampling_.batch);
  loss.find_slopes(batch, x, slopes_, labels_);
  if (sampling_.is_saga) {
    Index place = 0;
    for (const Index row : batch) {
      for (Index k = 0; k < loss.outputs(); ++k, ++place)
        slopes_[place] -= std::exchange(own.slopes[row * loss.outputs() + k], slopes_[place]);
    }
    loss.add_rows(batch, 1, slopes_, {own.gradient.data(), x.size()});
  }
  loss.add_rows(batch, scale, slopes_, out);
  rows_touched_ += sampling_.batch;
}

void Minibatches::forget(AgentIndex agent) {
  draws_[agent].slopes.setZero();
  draws_[agent].gradient.setZero();
}

}  // namespace gossipsim
