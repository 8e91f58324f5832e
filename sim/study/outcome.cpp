#include "sim/study/outcome.hpp"

#include <algorithm>

namespace gossipsim {

void Outcome::add(const RunResult& run) {
  ++endings_[run.ending];
  Sample& last = finals_.emplace_back(run.curve.back());
  if (run.ending == Ending::kDivergence) last.error = last.consensus = last.gap = kInfinity;
}

Outcome::Medians Outcome::medians() const {
  const auto median = [this](auto Sample::*column) {
    std::vector<double> values;
    values.reserve(finals_.size());
    for (const Sample& last : finals_) values.push_back(static_cast<double>(last.*column));
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  };
  return {median(&Sample::time),  median(&Sample::updates),   median(&Sample::messages),
          median(&Sample::error), median(&Sample::consensus), median(&Sample::gap)};
}

}  // namespace gossipsim
