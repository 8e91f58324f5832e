#include "sim/results/quantiles.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/support/types.hpp"

namespace gossipsim {

Quantiles::Quantiles(std::size_t exact_count, double resolution)
    : exact_count_(exact_count), bin_width_(std::log1p(resolution)) {}

void Quantiles::add(double value) {
  if (std::isnan(value)) value = kInfinity;
  sum_ += value;
  is_sorted_ = false;
  if (++count_ <= exact_count_) return values_.push_back(value);
  for (const double earlier : std::exchange(values_, {})) bin(earlier);
  bin(value);
}

void Quantiles::bin(double value) {
  if (value == kInfinity) return;  // Whatever the bins do not hold.
  if (value <= 0) {
    ++zeros_;
    return;
  }
  const std::int64_t index = std::llround(std::log(value) / bin_width_);
  if (bins_.empty()) first_bin_ = index;
  if (index < first_bin_) bins_.insert(bins_.begin(), std::exchange(first_bin_, index) - index, 0);
  bins_.resize(std::max<std::size_t>(bins_.size(), index - first_bin_ + 1));
  ++bins_[index - first_bin_];
}

double Quantiles::ranked(std::uint64_t rank) {
  if (count_ <= exact_count_) {
    if (!std::exchange(is_sorted_, true)) std::ranges::sort(values_);
    return values_[rank];
  }
  std::uint64_t passed = zeros_;
  if (rank < passed) return 0;
  for (std::int64_t i = 0; i < std::ssize(bins_); ++i) {
    if (rank < (passed += bins_[i]))
      return std::exp(static_cast<double>(first_bin_ + i) * bin_width_);
  }
  return kInfinity;
}

double Quantiles::quantile(double share) {
  const double place = share * static_cast<double>(count_ - 1);
  const auto rank = static_cast<std::uint64_t>(place);
  const double below = ranked(rank);
  const double beyond = place - static_cast<double>(rank);
  if (beyond == 0) return below;
  const double above = ranked(rank + 1);
  return above == kInfinity ? above : below + beyond * (above - below);
}

// The count of values below the median is binomial. As many are left out at each end as keep that
// tail within 2.5%.
Quantiles::Interval Quantiles::median_interval() {
  const auto n = static_cast<double>(count_);
  double log_chance = -n * std::numbers::ln2;
  double tail = 0;
  std::uint64_t outside = 0;
  for (; (tail += std::exp(log_chance)) <= 0.025; ++outside) {
    const auto k = static_cast<double>(outside);
    log_chance += std::log((n - k) / (k + 1));
  }
  if (outside == 0) return {std::nan(""), std::nan("")};
  return {ranked(outside - 1), ranked(count_ - outside)};
}

}  // namespace gossipsim
