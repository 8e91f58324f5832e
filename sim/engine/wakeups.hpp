#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "sim/engine/clocks.hpp"
#include "sim/engine/neighbor_picker.hpp"

namespace gossipsim {

/// The wake-ups of a run. They depend on nothing that an algorithm does, so they are drawn ahead.
class Wakeups {
 public:
  static constexpr std::size_t kFarthestAhead = 32;

  Wakeups(const Graph& graph, const Network& network, const Streams& streams, bool with_neighbors)
      : clock_(make_clock(network.clocks, graph.agents(), streams.open(Purpose::kClocks))) {
    if (with_neighbors) picker_.emplace(graph, network, streams.open(Purpose::kNeighbors));
    draw_following();
    refill();
  }
  Wakeups(const Wakeups&) = delete;
  Wakeups& operator=(const Wakeups&) = delete;

  double next_time() const { return next_->time; }

  Wakeup pop() {
    const Wakeup wakeup = *next_;
    if (++next_ == drawn_.data() + kBatchSize) [[unlikely]]
      refill();
    return wakeup;
  }

  /// For prefetching; at most kFarthestAhead.
  const Wakeup& ahead(std::size_t distance) const { return next_[distance]; }

 private:
  void draw_following() {
    clock_->fill(following_);
    if (picker_) picker_->choose(following_);
  }

  [[gnu::noinline]] void refill() {
    std::copy(following_.begin(), following_.end(), drawn_.begin());
    draw_following();
    std::copy_n(following_.begin(), kFarthestAhead, drawn_.begin() + kBatchSize);
    next_ = drawn_.data();
  }

  std::unique_ptr<MergedClock> clock_;
  std::optional<NeighborPicker> picker_;
  const Wakeup* next_ = nullptr;
  std::array<Wakeup, kBatchSize + kFarthestAhead> drawn_{};
  WakeupBatch following_{};
};

}  // namespace gossipsim
