#include "core/random/ziggurat.hpp"

#include <cmath>

namespace gossipsim {

ExponentialZiggurat::ExponentialZiggurat() {
  // Where the tail begins, for 256 layers to reach exactly the top of the density.
  constexpr double kTailStart = 7.69711747013104972;
  const double area = (kTailStart + 1) * std::exp(-kTailStart);
  widths_[0] = kTailStart + 1;  // The lowest layer includes the tail.
  heights_[1] = std::exp(-kTailStart);
  for (std::size_t layer = 1; layer < kLayers; ++layer) {
    widths_[layer] = -std::log(heights_[layer]);
    heights_[layer + 1] = heights_[layer] + area / widths_[layer];
  }
}

double ExponentialZiggurat::settle_edge(std::size_t layer, double x, Rng& rng) const {
  if (layer == 0) return widths_[1] + draw(rng);  // The tail has no memory.
  return rng.uniform(heights_[layer], heights_[layer + 1]) < std::exp(-x) ? x : draw(rng);
}

}  // namespace gossipsim
