#include "sim/results/quantiles.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <optional>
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

void Quantiles::Bins::add(std::int64_t index) {
  if (counts.empty()) first = index;
  if (index < first) counts.insert(counts.begin(), std::exchange(first, index) - index, 0);
  counts.resize(std::max<std::size_t>(counts.size(), index - first + 1));
  ++counts[index - first];
}

void Quantiles::bin(double value) {
  if (value == kInfinity) return;  // Whatever the bins do not hold.
  if (value == 0 || value == -kInfinity) {
    ++(value == 0 ? zeros_ : minus_infinities_);
    return;
  }
  const std::int64_t index = std::llround(std::log(std::abs(value)) / bin_width_);
  value > 0 ? positives_.add(index) : negatives_.add(-index);
}

double Quantiles::ranked(std::uint64_t rank) {
  if (count_ <= exact_count_) {
    if (!std::exchange(is_sorted_, true)) std::ranges::sort(values_);
    return values_[rank];
  }
  std::uint64_t passed = minus_infinities_;
  const auto search = [&](const Bins& bins, double sign) -> std::optional<double> {
    for (std::int64_t i = 0; i < std::ssize(bins.counts); ++i) {
      if (rank < (passed += bins.counts[i]))
        return sign * std::exp(sign * static_cast<double>(bins.first + i) * bin_width_);
    }
    return std::nullopt;
  };
  if (rank < passed) return -kInfinity;
  if (const auto negative = search(negatives_, -1)) return *negative;
  if (rank < (passed += zeros_)) return 0;
  return search(positives_, 1).value_or(kInfinity);
}

double Quantiles::quantile(double share) {
  const double place = share * static_cast<double>(count_ - 1);
  const auto rank = static_cast<std::uint64_t>(place);
  const double below = ranked(rank);
  const double beyond = place - static_cast<double>(rank);
  if (beyond == 0 || below == -kInfinity) return below;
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
