#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "sim/engine/clocks.hpp"
#include "sim/engine/neighbor_picker.hpp"

namespace gossipsim {

/// The wake-ups of a run. They depend on nothing that an algorithm does, so they are drawn ahead.
class Wakeups {
 public:
  Wakeups(const Graph& graph, const Network& network, const Streams& streams, bool with_neighbors)
      : clock_(make_clock(network.clocks, graph.agents(), streams.open(Purpose::kClocks))) {
    if (with_neighbors) picker_.emplace(graph, network, streams.open(Purpose::kNeighbors));
    refill();
  }

  double next_time() const { return batch_[next_].time; }

  Wakeup pop() {
    const Wakeup wakeup = batch_[next_];
    if (++next_ == kBatchSize) refill();
    return wakeup;
  }

  /// A wake-up still to come, or a past one near the end of a batch: good only for prefetching.
  const Wakeup& ahead(std::size_t distance) const {
    return batch_[(next_ + distance) % kBatchSize];
  }

 private:
  void refill() {
    clock_->fill(batch_);
    if (picker_) picker_->choose(batch_);
    next_ = 0;
  }

  std::unique_ptr<MergedClock> clock_;
  std::optional<NeighborPicker> picker_;
  WakeupBatch batch_{};
  std::size_t next_ = 0;
};

}  // namespace gossipsim
