#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

/// The mean and the deviation, in each coordinate, of one vector for each agent. Asking costs only
/// as much as has changed.
class RunningMoments {
 public:
  /// Copies an agent's vector, and says whether it is to count.
  using Reader = std::function<bool(AgentIndex, std::span<double>)>;

  RunningMoments(std::size_t agents, std::size_t dimension, Reader read);

  void note_change(AgentIndex agent) {
    if (!is_stale_[agent]) stale_.push_back(agent);
    is_stale_[agent] = true;
  }

  std::span<const double> mean() { return update(), mean_; }
  /// Divided by their number, and not by one less.
  std::span<const double> deviation() { return update(), deviation_; }

 private:
  std::span<double> row(AgentIndex agent) { return {&rows_[agent * mean_.size()], mean_.size()}; }
  void update();
  void add(std::span<const double> vector, double sign);
  /// Returns false if too much has cancelled for the result to be trusted.
  bool settle();
  void sum_afresh();

  Reader read_;
  std::vector<AgentIndex> stale_;
  std::vector<bool> is_stale_;
  std::vector<bool> counts_;
  std::vector<double> rows_;  // As they are in the sums.
  std::vector<double> fresh_;
  double count_ = 0;
  // The sums are of offsets from an earlier mean. `turnover_` has the squares that left them too.
  std::vector<double> origin_;
  std::vector<double> sums_;
  std::vector<double> squares_;
  std::vector<double> turnover_;
  std::vector<double> mean_;
  std::vector<double> deviation_;
};

}  // namespace gossipsim
