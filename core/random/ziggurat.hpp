#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/random/rng.hpp"

namespace gossipsim {

/// Marsaglia and Tsang's sampler of the exponential law of mean 1. The density is covered by layers
/// of equal area, and 98% of draws need one random word and one comparison. It never returns 0.
class ExponentialZiggurat {
 public:
  ExponentialZiggurat();

  double draw(Rng& rng) const {
    const std::uint64_t bits = rng.bits();
    const std::size_t layer = bits % kLayers;
    const double x = (static_cast<double>(static_cast<std::int64_t>(bits >> 12)) + 0.5) * 0x1p-52 *
                     widths_[layer];
    if (x < widths_[layer + 1]) [[likely]]
      return x;
    // A copy, so that the caller's generator can stay in registers.
    Rng spilled = rng;
    const double settled = settle_edge(layer, x, spilled);
    rng = spilled;
    return settled;
  }

 private:
  static constexpr std::size_t kLayers = 256;

  [[gnu::noinline]] double settle_edge(std::size_t layer, double x, Rng& rng) const;

  std::array<double, kLayers + 1> widths_{};
  std::array<double, kLayers + 1> heights_{};
};

}  // namespace gossipsim
