#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim::generate {

/// The edges of a simple graph, in one flat hash table of fixed capacity.
class EdgeSet {
 public:
  explicit EdgeSet(std::size_t capacity) : slots_(std::bit_ceil(capacity + capacity / 2 + 2)) {}

  /// Whether the edge is neither a loop nor present.
  bool admits(Edge edge) const { return edge.a != edge.b && slots_[find(key_of(edge))] == kFree; }

  void insert(Edge edge) { slots_[find(key_of(edge))] = key_of(edge); }

  void erase(Edge edge) {
    std::size_t hole = find(key_of(edge));
    // Later keys move back into the hole, or the search for them would stop there.
    for (std::size_t at = wrap(hole + 1); slots_[at] != kFree; at = wrap(at + 1)) {
      if (wrap(at - home(slots_[at])) < wrap(at - hole)) continue;
      slots_[hole] = slots_[at];
      hole = at;
    }
    slots_[hole] = kFree;
  }

 private:
  static constexpr std::uint64_t kFree = 0;  // The key of a loop.

  static std::uint64_t key_of(Edge edge) {
    return std::uint64_t{std::min(edge.a, edge.b)} << 32 | std::max(edge.a, edge.b);
  }
  std::size_t wrap(std::size_t at) const { return at & (slots_.size() - 1); }
  std::size_t home(std::uint64_t key) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    key *= kGoldenRatio;
    return wrap(((key ^ (key >> 32)) * kGoldenRatio) >> 32);
  }
  std::size_t find(std::uint64_t key) const {
    std::size_t at = home(key);
    while (slots_[at] != kFree && slots_[at] != key) at = wrap(at + 1);
    return at;
  }

  std::vector<std::uint64_t> slots_;
};

}  // namespace gossipsim::generate
