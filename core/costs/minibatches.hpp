#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/costs/row_loss.hpp"
#include "core/random/rng.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

/// f_v = losses[v] + ½ ridge ‖x‖².
struct RowCosts {
  std::span<const RowLoss> losses;
  double ridge;
};

struct Sampling {
  std::size_t batch;
  bool is_saga = false;
};

/// What takes the place of L_v in a step's bound, when gradients come from minibatches.
double sampled_smoothness(const RowCosts& costs, AgentIndex agent, double smoothness,
                          const Sampling& sampling);

/// Unbiased estimates of the agents' gradients, each from a few rows drawn without replacement.
/// Every agent draws from a stream of its own, so the order in which they act changes nothing.
class Minibatches {
 public:
  /// The losses must outlive it.
  Minibatches(const RowCosts& costs, const Sampling& sampling, const Streams& streams);

  /// Whether the agent has more rows than a batch; if not, its gradient is exact.
  bool samples(AgentIndex agent) const { return !draws_[agent].order.empty(); }
  void estimate(AgentIndex agent, std::span<const double> x, std::span<double> out);
  /// For an agent that has lost its state.
  void forget(AgentIndex agent);

  std::uint64_t rows_touched() const { return rows_touched_; }

 private:
  struct Draws {
    Rng rng;
    std::vector<std::uint32_t> order;
    // SAGA's memory: each row's last slopes, from zero, and the gradient that they add up to.
    Vector slopes;
    Vector gradient;
  };

  RowCosts costs_;
  Sampling sampling_;
  std::vector<Draws> draws_;
  Vector slopes_;
  Vector labels_;
  std::uint64_t rows_touched_ = 0;
};

}  // namespace gossipsim
