#pragma once

#include <cstddef>

#include "core/random/batch.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

/// Draws from a law a batch at a time. The law must outlive it.
class DelaySampler {
 public:
  explicit DelaySampler(const DelayLaw& law) : law_(&law) {}

  const DelayLaw& law() const { return *law_; }

  double draw(Rng& rng) {
    if (next_ == kBatchSize) refill(rng);
    return draws_[next_++];
  }

 private:
  void refill(Rng& rng);

  Batch draws_{};
  const DelayLaw* law_;
  std::size_t next_ = kBatchSize;
};

}  // namespace gossipsim
