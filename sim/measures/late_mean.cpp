#include "sim/measures/late_mean.hpp"

#include <algorithm>
#include <cmath>

namespace gossipsim {

void LateMean::add(double value) {
  sum_ += value;
  if (++looks_ == planned_looks_) {
    means_.push_back(sum_ / static_cast<double>(looks_));
    sum_ = 0;
    looks_ = 0;
  }
  if (means_.size() == kMostSpans) {
    for (std::size_t span = 0; span < kMostSpans / 2; ++span)
      means_[span] = (means_[2 * span] + means_[2 * span + 1]) / 2;
    means_.resize(kMostSpans / 2);
    width_ *= 2;
  }
  plan();
}

// The multiples of the golden ratio spread more evenly than random draws would.
void LateMean::plan() {
  constexpr double kGoldenRatio = 1.618033988749895;
  planned_looks_ = static_cast<std::uint64_t>(std::max(1.0, std::ceil(width_ / gap_)));
  phase_ = std::fmod(phase_ + kGoldenRatio, 1);
  due_ = width_ * (static_cast<double>(means_.size()) +
                   (static_cast<double>(looks_) + phase_) / static_cast<double>(planned_looks_));
}

double LateMean::at(double now, double value) const {
  const double end = now / width_;
  double sum = 0;
  double weight = 0;
  const auto take = [&](std::size_t span, double mean) {
    const auto begin = static_cast<double>(span);
    const double overlap = std::min(begin + 1, end) - std::max(begin, end / 2);
    if (overlap <= 0) return;
    sum += overlap * mean;
    weight += overlap;
  };
  for (std::size_t span = 0; span < means_.size(); ++span) take(span, means_[span]);
  if (looks_ > 0) take(means_.size(), sum_ / static_cast<double>(looks_));
  return weight > 0 ? sum / weight : value;
}

}  // namespace gossipsim
