#include "sim/algorithms/delay_moments.hpp"

#include <algorithm>
#include <cmath>

namespace gossipsim {
namespace {

// In means. Under a heavier tail the link stands still now and then, which no step can help.
constexpr double kLongestWaitInOrder = 10;

// The mean of max(D − t, 0) for a delay D and a t above 0.
double mean_excess(const DelayLaw& law, double t) {
  if (law.mean == 0) return 0;
  switch (law.kind) {
    case DelayLaw::Kind::kUniform:
      if (t <= law.min) return law.mean - t;
      return t < law.max ? (law.max - t) * (law.max - t) / (2 * (law.max - law.min)) : 0;
    case DelayLaw::Kind::kExponential:
      return law.mean * std::exp(-t / law.mean);
    case DelayLaw::Kind::kPareto: {
      const double least = law.mean * (law.shape - 1) / law.shape;
      return t <= least ? law.mean - t : t * std::pow(least / t, law.shape) / (law.shape - 1);
    }
    default: {
      if (law.shape == 0) return std::max(law.mean - t, 0.0);
      const auto tail = [&](double shift) {
        return std::erfc((std::log(t / law.mean) / law.shape + shift) / std::sqrt(2.0)) / 2;
      };
      return law.mean * tail(-law.shape / 2) - t * tail(law.shape / 2);
    }
  }
}

// Of a time that exceeds t with that chance, and never exceeds `longest`.
Moments moments_of(double longest, const auto& chance_above) {
  constexpr int kSlices = 2000;
  const double width = longest / kSlices;
  double mean = 0;
  double square = 0;
  for (int slice = 0; slice < kSlices; ++slice) {
    const double t = (slice + 0.5) * width;
    const double chance = chance_above(t);
    mean += chance * width;
    square += 2 * t * chance * width;
  }
  return {mean, square - mean * mean};
}

}  // namespace

double usual_scatter(const DelayLaw& law) {
  switch (law.kind) {
    case DelayLaw::Kind::kUniform:
      return std::pow((law.max - law.min) / law.mean, 2) / 12;
    case DelayLaw::Kind::kExponential:
      return 1;
    case DelayLaw::Kind::kLognormal:
      return std::min(1.0, std::expm1(law.shape * law.shape));
    case DelayLaw::Kind::kPareto:
      return 1 / std::max(1.0, law.shape * (law.shape - 2));
    default:
      return 0;
  }
}

// Of the messages sent more than t ago, rate × mean_excess(t) are still on their way. The usual
// wait is the t at which that count is about a half.
double delay_in_order(const DelayLaw& law, double rate) {
  double wait = law.mean;
  while (wait < kLongestWaitInOrder * law.mean && rate * mean_excess(law, wait) > 0.5) wait *= 1.25;
  return wait;
}

// A message waits longer than t if any that was sent more than t before is still on its way.
double variance_in_order(const DelayLaw& law, double rate) {
  return moments_of(kLongestWaitInOrder * law.mean,
                    [&](double t) { return -std::expm1(-rate * mean_excess(law, t)); })
      .variance;
}

// The newest message is older than t if none of those sent since has arrived. That age includes a
// gap between two sendings, which is taken off again.
Moments delay_of_newest(const DelayLaw& law, double rate) {
  const double gap = 1 / rate;
  const Moments age = moments_of(3 * law.mean + 20 * gap, [&](double t) {
    return std::exp(-rate * (t - law.mean + mean_excess(law, t)));
  });
  return {std::max(age.mean - gap, 0.0), std::max(age.variance - gap * gap, 0.0)};
}

}  // namespace gossipsim
