#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/random/rng.hpp"

namespace gossipsim {

/// One column of Walker's alias table, which draws an index in proportion to its weight in
/// constant time.
struct AliasEntry {
  double keep;
  std::uint32_t alias;
};

/// The weights are not negative, and their sum is positive.
std::vector<AliasEntry> make_alias_table(std::span<const double> weights);

inline std::uint32_t draw_index(std::span<const AliasEntry> table, Rng& rng) {
  const auto column = static_cast<std::uint32_t>(rng.below(table.size()));
  const AliasEntry entry = table[column];
  // A mask rather than a branch, which would be mispredicted and stall the next look-up.
  const std::uint32_t kept = -static_cast<std::uint32_t>(rng.uniform() < entry.keep);
  return (column & kept) | (entry.alias & ~kept);
}

}  // namespace gossipsim
