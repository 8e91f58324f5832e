#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "core/random/batch.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

using WakeupBatch = std::array<Wakeup, kBatchSize>;

/// All agents' clocks as one sequence, in order of time.
class MergedClock {
 public:
  virtual ~MergedClock() = default;

  /// The next wake-ups. Once there are none left, their time is infinite.
  virtual void fill(WakeupBatch& batch) = 0;
};

std::unique_ptr<MergedClock> make_clock(const Clocks& clocks, std::size_t agents, const Rng& rng);

}  // namespace gossipsim
