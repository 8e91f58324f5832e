#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "sim/engine/delay_sampler.hpp"
#include "sim/engine/network.hpp"

namespace gossipsim {

/// Draws each message's delay, and whether it is lost.
class Channel {
 public:
  struct Fate {
    double arrival;
    bool lost;
  };

  Channel(const Graph& graph, const Network& network, const Streams& streams);

  Fate transmit(ArcIndex arc, double now) {
    if (next_ == kBatchSize) [[unlikely]] {
      if (links_differ_) return transmit_by_link(arc, now);
      draw_ahead();
    }
    const std::size_t drawn = next_++;
    return {now + delays_[drawn], losses_[drawn]};
  }

  /// The same, with `network.messages`, which only the general loop heeds.
  Fate transmit_as_scripted(ArcIndex arc, double now) {
    return sent_.empty() ? transmit(arc, now) : follow_script(arc, now);
  }

 private:
  struct Sampler {
    DelaySampler delay;
    LossLaw loss;
  };

  enum class Burst : std::uint8_t { kUnused, kClear, kLosing };

  [[gnu::noinline]] void draw_ahead();
  [[gnu::noinline]] Fate transmit_by_link(ArcIndex arc, double now);
  [[gnu::noinline]] Fate follow_script(ArcIndex arc, double now);
  [[gnu::always_inline]] inline double arrival_after(ArcIndex arc, double now, double delay);
  bool draw_burst_loss(ArcIndex arc, const LossLaw& law);

  // Where all links are alike.
  Batch delays_{};
  std::array<bool, kBatchSize> losses_{};
  std::size_t next_ = kBatchSize;

  Sampler common_;
  Rng delay_rng_;
  Rng loss_rng_;
  std::optional<TimeLattice> lattice_;
  bool links_differ_;
  std::vector<Sampler> overrides_;
  // Per arc, and empty unless the network needs them.
  std::vector<Sampler*> samplers_;
  std::vector<Burst> bursts_;
  std::vector<double> last_arrivals_;
  std::vector<std::uint64_t> sent_;
  const std::vector<ScriptedMessage>& script_;
};

}  // namespace gossipsim
