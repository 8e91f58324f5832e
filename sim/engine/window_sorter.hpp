#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "core/support/packet.hpp"
#include "sim/engine/bucket_ring.hpp"
#include "sim/engine/envelope.hpp"

namespace gossipsim {

/// Puts one window's messages in order. Comparisons of random times would be mispredicted, so it
/// places them by their time within the window, which leaves little for insertion to mend.
template <class Letter>
class WindowSorter {
  using Ring = BucketRing<Letter>;

 public:
  /// The window must not be empty.
  void sort(const Ring& ring, std::int64_t window, double windows_per_time, Letter* out) {
    const std::size_t count = ring.count(window);
    const Bins bins{windows_per_time, static_cast<double>(window)};
    const bool is_rough = count <= Ring::kChunkSize ? rank(ring.few(window), count, bins, out)
                                                    : distribute(ring, window, bins, out);
    if (is_rough) {
      if (!std::is_sorted(out, out + count, Earlier())) std::sort(out, out + count, Earlier());
      return;
    }
    for (Letter* item = out + 1; item < out + count; ++item) {
      if (item[-1].time < item->time) [[likely]]
        continue;
      for (Letter* at = item; at != out && arrives_before(at[0], at[-1]); --at)
        std::swap(at[0], at[-1]);
    }
  }

 private:
  static constexpr std::uint32_t kLongestInsertion = 24;

  struct Earlier {
    bool operator()(const Letter& one, const Letter& other) const {
      return arrives_before(one, other);
    }
  };

  struct Bins {
    double windows_per_time;
    double window;

    std::int64_t of(const Letter& message, double bins) const {
      const double bin = (message.time * windows_per_time - window) * bins;
      return static_cast<std::int64_t>(bin < bins - 1 ? bin : bins - 1);
    }
  };

  // A message's place is the number of lesser keys, which vector instructions count. These two
  // return whether the order may still be far off.
  static bool rank(const Letter* messages, std::size_t count, Bins bins, Letter* out) {
    using Rank = std::int16_t;
    using Ranks = Rank __attribute__((vector_size(sizeof(Packet))));
    constexpr std::size_t kMost = Ring::kChunkSize;
    constexpr std::size_t kPackets = kMost * sizeof(Rank) / sizeof(Ranks);
    std::array<Rank, kMost> keys{};
    for (std::size_t i = 0; i < count; ++i)
      keys[i] = static_cast<Rank>(bins.of(messages[i], 0x1p15 / kMost) * kMost + i);
    Ranks packed[kPackets];
    Ranks lesser[kPackets] = {};
    std::memcpy(packed, keys.data(), sizeof keys);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < kPackets; ++k) lesser[k] -= keys[i] < packed[k];
    }
    std::memcpy(keys.data(), lesser, sizeof keys);
    for (std::size_t i = 0; i < count; ++i) out[keys[i]] = messages[i];
    return false;
  }

  bool distribute(const Ring& ring, std::int64_t window, Bins bins, Letter* out) {
    starts_.assign(2 * ring.count(window), 0);
    const auto count = static_cast<double>(starts_.size());
    ring.for_each(window, [&](const Letter& message) { ++starts_[bins.of(message, count)]; });
    std::uint32_t total = 0;
    std::uint32_t fullest = 0;
    for (std::uint32_t& entry : starts_) {
      fullest = std::max(fullest, entry);
      const std::uint32_t in_bin = std::exchange(entry, total);
      total += in_bin;
    }
    ring.for_each(
        window, [&](const Letter& message) { out[starts_[bins.of(message, count)]++] = message; });
    return fullest > kLongestInsertion;
  }

  std::vector<std::uint32_t> starts_;
};

}  // namespace gossipsim
