#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <Eigen/Core>

#include "sim/algorithms/model.hpp"

namespace gossipsim {

/// How far the agents of a synchronous method have come, on a network without delay or loss. An
/// agent that wakes takes the next round unless a neighbour is behind it. So the slowest agent's
/// round and the others' leads over it form a Markov chain.
class RoundChain {
 public:
  /// For Poisson or Bernoulli clocks, up to the time `end`. Throws BeyondTheory.
  RoundChain(const Model& model, bool has_barrier, double end);

  /// How many rounds, from 0, any agent may have reached by the end.
  std::size_t rounds() const { return levels_ + longest_lead_; }

  /// E[error] at these times, given each agent's error (a column) after each round (a row).
  std::vector<double> expected_errors(const Eigen::MatrixXd& errors,
                                      const std::vector<double>& times) const;
  /// The limit of −log E[error] / t, given that of −log error / round.
  std::optional<double> rate(double rate_per_round) const;

 private:
  struct Move {
    std::size_t from;
    std::size_t to;
    double chance;
    bool ends_a_round;
  };
  using Leads = std::vector<std::uint16_t>;

  void count_the_done();
  void explore(const Graph* neighbors);
  void check_size() const;
  std::vector<double> errors_by_tick(const Eigen::MatrixXd& errors) const;

  const Clocks& clocks_;
  std::size_t agents_;
  // Poisson clocks are one clock of this rate, whose ticks go to one agent. 0 for Bernoulli clocks.
  double tick_rate_ = 0;
  double ticks_;
  std::size_t levels_;
  std::size_t longest_lead_ = 1;
  std::size_t states_ = 0;
  std::vector<Leads> leads_;  // Of each state; empty if a state is only a count of those ahead.
  std::vector<Move> moves_;
};

}  // namespace gossipsim
