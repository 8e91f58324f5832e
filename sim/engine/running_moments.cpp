#include "sim/engine/running_moments.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/memory.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {

RunningMoments::RunningMoments(std::size_t agents, std::size_t dimension, Reader read)
    : read_(std::move(read)),
      stale_(plain_order<AgentIndex>(agents)),
      is_stale_(agents, true),
      counts_(agents),
      fresh_(dimension),
      origin_(dimension),
      sums_(dimension),
      squares_(dimension),
      turnover_(dimension),
      mean_(dimension),
      deviation_(dimension) {}

void RunningMoments::update() {
  if (stale_.empty()) return;
  if (rows_.empty()) resize_large(rows_, counts_.size() * mean_.size());
  for (const AgentIndex agent : stale_) {
    is_stale_[agent] = false;
    const bool counts = read_(agent, fresh_);
    // Otherwise rounding would part two lies that should be the same.
    if (counts == counts_[agent] && std::ranges::equal(fresh_, row(agent))) continue;
    if (counts_[agent]) add(row(agent), -1);
    std::ranges::copy(fresh_, row(agent).begin());
    counts_[agent] = counts;
    if (counts) add(row(agent), 1);
  }
  stale_.clear();
  if (settle()) return;
  sum_afresh();
  settle();
}

void RunningMoments::add(std::span<const double> vector, double sign) {
  count_ += sign;
  for (std::size_t j = 0; j < vector.size(); ++j) {
    const double offset = vector[j] - origin_[j];
    sums_[j] += sign * offset;
    squares_[j] += sign * offset * offset;
    turnover_[j] += offset * offset;
  }
}

bool RunningMoments::settle() {
  constexpr double kMostCancelled = 100;
  const double count = std::max(count_, 1.0);
  bool is_sound = true;
  for (std::size_t j = 0; j < mean_.size(); ++j) {
    const double spread = squares_[j] - sums_[j] * sums_[j] / count;
    is_sound &= turnover_[j] <= kMostCancelled * spread && turnover_[j] < kInfinity;
    mean_[j] = origin_[j] + sums_[j] / count;
    deviation_[j] = std::sqrt(std::max(spread, 0.0) / count);
  }
  return is_sound;
}

void RunningMoments::sum_afresh() {
  for (std::vector<double>* sum : {&origin_, &sums_, &squares_, &turnover_})
    std::ranges::fill(*sum, 0);
  double seen = 0;
  for (AgentIndex agent = 0; agent < counts_.size(); ++agent) {
    if (!counts_[agent]) continue;
    ++seen;
    // Where all agree, this has their very bits.
    for (std::size_t j = 0; j < origin_.size(); ++j)
      origin_[j] += (row(agent)[j] - origin_[j]) / seen;
  }
  count_ = 0;
  for (AgentIndex agent = 0; agent < counts_.size(); ++agent) {
    if (counts_[agent]) add(row(agent), 1);
  }
}

}  // namespace gossipsim
