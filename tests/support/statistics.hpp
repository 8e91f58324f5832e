#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace gossipsim::testing {

/// How many standard errors the mean of independent values lies from `expected`.
inline double z_score(const std::vector<double>& values, double expected) {
  const auto count = static_cast<double>(values.size());
  double mean = 0;
  for (const double value : values) mean += value / count;
  double variance = 0;
  for (const double value : values) variance += (value - mean) * (value - mean) / (count - 1);
  return std::abs(mean - expected) / std::sqrt(variance / count);
}

/// The same for a number of successes in independent trials.
inline double z_score(double successes, double trials, double probability) {
  return std::abs(successes - trials * probability) /
         std::sqrt(trials * probability * (1 - probability));
}

/// Kolmogorov and Smirnov's test at the 0.1% level.
inline bool follows_law(std::vector<double> values, const std::function<double(double)>& cdf) {
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  double distance = 0;
  double below = 0;
  for (const double value : values) {
    distance = std::max({distance, cdf(value) - below / count, (below + 1) / count - cdf(value)});
    ++below;
  }
  return distance * std::sqrt(count) < 1.95;
}

inline std::function<double(double)> exponential_law(double mean) {
  return [mean](double x) { return 1 - std::exp(-x / mean); };
}

}  // namespace gossipsim::testing
