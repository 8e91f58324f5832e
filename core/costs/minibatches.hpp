#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/costs/local_costs.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {

struct Sampling {
  std::size_t batch;
  bool is_saga = false;
};

/// What takes the place of L_v in a step's bound, when gradients come from minibatches.
/// `of_roughest` is what L_v would be if all the agent's rows were its roughest.
double sampled_smoothness(std::size_t rows, double smoothness, double of_roughest,
                          const Sampling& sampling);

/// Draws a few rows for each gradient, without replacement. Every agent draws from a stream of its
/// own, so the order in which they act changes nothing.
class Minibatches {
 public:
  /// `rows` has each agent's count.
  Minibatches(std::unique_ptr<BatchGradients> gradients, const std::vector<std::size_t>& rows,
              std::size_t batch, const Streams& streams);

  /// Whether the agent has more rows than a batch; if not, its gradient is exact.
  bool samples(AgentIndex agent) const { return !draws_[agent].order.empty(); }
  void estimate(AgentIndex agent, std::span<const double> x, std::span<double> out);
  /// For other costs, on as many rows. SAGA's memory starts anew.
  void draw_from(std::unique_ptr<BatchGradients> gradients) { gradients_ = std::move(gradients); }
  /// For an agent that has lost its state.
  void forget(AgentIndex agent) { gradients_->forget(agent); }

  std::uint64_t rows_touched() const { return rows_touched_; }

 private:
  struct Draws {
    Rng rng;
    std::vector<std::uint32_t> order;
  };

  std::unique_ptr<BatchGradients> gradients_;
  std::size_t batch_;
  std::vector<Draws> draws_;
  std::uint64_t rows_touched_ = 0;
};

}  // namespace gossipsim
