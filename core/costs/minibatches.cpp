#include "core/costs/minibatches.hpp"

#include <utility>

#include "core/support/stable_order.hpp"

namespace gossipsim {

// Gower et al.'s expected smoothness is a mean of L and of the roughest row's. SAGA's memory adds
// noise of its own, so there the row counts for more.
double sampled_smoothness(std::size_t rows, double smoothness, double of_roughest,
                          const Sampling& sampling) {
  constexpr double kSgdFactor = 2;
  constexpr double kSagaFactor = 4;
  if (rows <= sampling.batch) return smoothness;
  const double share = static_cast<double>(rows - sampling.batch) /
                       (static_cast<double>(sampling.batch) * static_cast<double>(rows - 1));
  return (1 - share) * smoothness +
         share * (sampling.is_saga ? kSagaFactor : kSgdFactor) * of_roughest;
}

Minibatches::Minibatches(std::unique_ptr<BatchGradients> gradients,
                         const std::vector<std::size_t>& rows, std::size_t batch,
                         const Streams& streams)
    : gradients_(std::move(gradients)), batch_(batch) {
  for (AgentIndex agent = 0; agent < rows.size(); ++agent) {
    draws_.push_back({streams.open(Purpose::kBatches, agent),
                      plain_order<std::uint32_t>(rows[agent] > batch ? rows[agent] : 0)});
  }
}

void Minibatches::estimate(AgentIndex agent, std::span<const double> x, std::span<double> out) {
  Draws& own = draws_[agent];
  const std::size_t rows = own.order.size();
  Rng rng = own.rng;  // A copy stays in registers.
  for (std::size_t drawn = 0; drawn < batch_; ++drawn)
    std::swap(own.order[drawn], own.order[drawn + rng.below(rows - drawn)]);
  own.rng = rng;
  gradients_->estimate(agent, {own.order.data(), batch_},
                       static_cast<double>(rows) / static_cast<double>(batch_), x, out);
  rows_touched_ += batch_;
}

}  // namespace gossipsim
