#include "sim/stress/trend.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace gossipsim::stress {

Trend trend_of(std::span<const StageErrors> stages) {
  if (stages.size() < 2) return Trend::kOpen;
  const StageErrors& last = stages.back();
  const auto mean = [&](std::size_t ago) { return stages[stages.size() - 1 - ago].mean; };
  if (std::max(last.most, mean(1)) - std::min(last.least, mean(1)) <= 1e-9 * last.mean)
    return Trend::kFrozen;
  if (stages.size() < 5) return Trend::kOpen;
  if (mean(0) > 1.5 * mean(1) && mean(1) > 1.5 * mean(2) && mean(2) > 1.5 * mean(3))
    return Trend::kGrowing;
  if (mean(0) < mean(4) / 2.8 && mean(0) < mean(2) / 1.4) return Trend::kFalling;
  // A linear rate, however slow, doubles its gain with each stage. The approach to a level loses
  // it.
  const double gain = std::log(mean(1) / mean(0));
  const double earlier_gain = std::log(mean(2) / mean(1));
  if (gain * earlier_gain > 0 && std::abs(gain) >= 0.9 * std::abs(earlier_gain))
    return Trend::kOpen;
  return std::min(mean(0), mean(1)) > std::max(mean(3), mean(4)) / 1.25 ? Trend::kLevel
                                                                        : Trend::kOpen;
}

bool falls_in_the_long_run(std::span<const StageErrors> stages) {
  const auto two = [&](std::size_t ago) {
    return stages[stages.size() - 1 - ago].mean + stages[stages.size() - 2 - ago].mean;
  };
  return stages.size() >= 9 && two(0) < two(7) / 5.5 && two(0) < two(3) / 1.7;
}

}  // namespace gossipsim::stress
