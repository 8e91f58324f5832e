#pragma once

#include <cmath>

#include "core/support/types.hpp"

namespace gossipsim {

inline constexpr double kSmallestError = 1e-280;
inline constexpr double kLargestError = 1e280;

/// 0 near an underflow, and infinite near an overflow.
inline double clipped_error(double error) {
  return error < kSmallestError ? 0 : error < kLargestError ? error : kInfinity;
}

/// How many whole times have come, counting one that `time` misses only by rounding.
inline double ticks_by(double time) { return std::floor(time * (1 + 1e-12)); }

}  // namespace gossipsim
