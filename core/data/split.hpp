#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/random/rng.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

struct Split {
  enum class Kind { kContiguous, kShuffled, kByLabel, kDirichlet };

  Kind kind = Kind::kContiguous;
  double alpha = 1;  ///< Positive. The smaller, the fewer agents hold most of a class.
};

/// The rows of each agent. No row appears twice, and an agent may have none.
using Shares = std::vector<std::vector<std::uint32_t>>;

Shares deal_rows(std::span<const double> labels, std::size_t agents, const Split& split, Rng& rng);

/// In rising order.
std::vector<std::uint32_t> rows_in(const Shares& shares);
/// Throws InputError, without a place, if none of those agents has a row.
Shares shares_of(std::span<const AgentIndex> agents, const Shares& shares);

/// Each agent's `size` rows after it has moved on by a tenth of those in each of so many periods.
/// Its first row follows its last.
Shares windows_of(const Shares& shares, std::size_t size, std::uint64_t periods);

}  // namespace gossipsim
