#include "sim/stress/trend.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "core/random/rng.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim::stress {
namespace {

// The trend after each stage, from time 2 to 2^stages.
std::vector<Trend> trends_of(const std::function<double(double)>& error, int stages) {
  constexpr int kSamples = 512;
  std::vector<StageErrors> seen;
  std::vector<Trend> trends;
  for (int stage = 1; stage < stages; ++stage) {
    StageErrors& errors = seen.emplace_back(StageErrors{0, 1e300, 0});
    for (int sample = 1; sample <= kSamples; ++sample) {
      const double value = error(std::exp2(stage) * (1 + 1.0 * sample / kSamples));
      errors = {errors.mean + value / kSamples, std::min(errors.least, value),
                std::max(errors.most, value)};
    }
    trends.push_back(trend_of(seen));
  }
  return trends;
}

}  // namespace

TEST_CASE("a linear rate is never taken for a level, however slow") {
  const double rate = GENERATE(1e-8, 1e-6, 1e-4, -1e-8, -1e-5);
  for (const Trend trend : trends_of([rate](double time) { return std::exp(-rate * time); }, 20))
    CHECK((trend != Trend::kLevel && trend != Trend::kFrozen));
}

TEST_CASE("a power of the time falls, grows, or is too slow to tell") {
  const auto last = [](double power) {
    return trends_of([power](double time) { return std::pow(time, power); }, 14).back();
  };
  CHECK(last(-1) == Trend::kFalling);
  CHECK(last(-0.5) == Trend::kFalling);
  CHECK(last(-0.1) == Trend::kOpen);
  CHECK(last(0) == Trend::kFrozen);
  CHECK(last(1) == Trend::kGrowing);
}

TEST_CASE("a bias shows as a level, under a falling step and under noise") {
  CHECK(trends_of([](double time) { return 0.01 + 1 / std::sqrt(time); }, 26).back() ==
        Trend::kLevel);
  Rng rng(1, 0, Purpose::kStress);
  const std::vector<Trend> noisy = trends_of([&rng](double) { return rng.exponential(); }, 40);
  CHECK(std::ranges::count(noisy, Trend::kLevel) > 25);
  CHECK(std::ranges::count(noisy, Trend::kFalling) == 0);
}

}  // namespace gossipsim::stress
