#include "core/random/rng.hpp"

#include <cmath>
#include <numbers>

namespace gossipsim {
namespace {

// One step of SplitMix64, a bijection that spreads nearby keys apart.
std::uint64_t mix(std::uint64_t key) {
  key += 0x9E3779B97F4A7C15;
  key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9;
  key = (key ^ (key >> 27)) * 0x94D049BB133111EB;
  return key ^ (key >> 31);
}

}  // namespace

Rng::Rng(std::uint64_t seed, std::uint64_t replication, Purpose purpose) {
  std::uint64_t key = mix(mix(mix(seed) + replication) + static_cast<std::uint64_t>(purpose));
  for (std::uint64_t& word : state_) word = key = mix(key);
}

double Rng::exponential() { return -std::log(uniform()); }

double Rng::normal() {
  const double radius = std::sqrt(2 * exponential());
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

// Marsaglia and Tsang's rejection method.
double Rng::gamma(double shape) {
  if (shape < 1) {
    const double boosted = gamma(shape + 1);
    return boosted * std::pow(uniform(), 1 / shape);
  }
  const double mode = shape - 1.0 / 3;
  while (true) {
    const double z = normal();
    const double cube = std::pow(1 + z / std::sqrt(9 * mode), 3);
    if (cube > 0 && -exponential() < z * z / 2 + mode * (1 - cube + std::log(cube))) {
      return mode * cube;
    }
  }
}

double Rng::geometric(double probability) {
  return probability >= 1 ? 0 : std::floor(exponential() / -std::log1p(-probability));
}

}  // namespace gossipsim
