#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/random/rng.hpp"

namespace gossipsim {

struct Split {
  enum class Kind { kContiguous, kShuffled, kByLabel, kDirichlet };

  Kind kind = Kind::kContiguous;
  double alpha = 1;  ///< Positive. The smaller, the fewer agents hold most of a class.
};

/// The rows of each agent. Every row appears once; an agent may have none.
using Shares = std::vector<std::vector<std::uint32_t>>;

Shares deal_rows(std::span<const double> labels, std::size_t agents, const Split& split, Rng& rng);

}  // namespace gossipsim
