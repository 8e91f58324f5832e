#pragma once
// Checks of what Python code hands to its agent, interpreted or compiled.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include <fmt/format.h>

namespace gossipsim::python {

/// The engine checks the other end.
inline std::size_t place_of(std::int64_t place, const char* what) {
  if (place < 0) throw std::out_of_range(fmt::format("{} count from 0; got {}", what, place));
  return place;
}

inline double checked_step(double step) {
  if (step > 0 && std::isfinite(step)) return step;
  throw std::invalid_argument(fmt::format("a proximal step must be above 0; got {}", step));
}

inline std::uint64_t checked_count(std::int64_t count) {
  if (count > 0) return count;
  throw std::invalid_argument(fmt::format("no draw lies in 0 ... {} - 1", count));
}

}  // namespace gossipsim::python
