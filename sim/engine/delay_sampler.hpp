#pragma once

#include <cstddef>

#include "core/random/batch.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

void fill_by_law(Batch& batch, Rng& rng, const DelayLaw& law);

/// Draws from a law a batch at a time. The law must outlive it.
class DelaySampler {
 public:
  explicit DelaySampler(const DelayLaw& law) : law_(&law) {}

  const DelayLaw& law() const { return *law_; }

  double draw(Rng& rng) {
    if (next_ == kBatchSize) {
      fill_by_law(draws_, rng, *law_);
      next_ = 0;
    }
    return draws_[next_++];
  }

 private:
  Batch draws_{};
  const DelayLaw* law_;
  std::size_t next_ = kBatchSize;
};

}  // namespace gossipsim
