#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace gossipsim {

/// The step at update k = 0, 1, ...: first / (1 + k)^power.
inline double falling_step(double first, double power, std::uint64_t update) {
  return first / std::pow(static_cast<double>(update + 1), power);
}

/// A step that tends to `end` in that way: end + (start − end) / (1 + k)^power.
struct StepSchedule {
  double start;
  double end = start;
  double power = 1;

  double at(std::uint64_t update) const {
    if (start == end) return end;
    return end + falling_step(start - end, power, update);
  }
  double least() const { return std::min(start, end); }
  double greatest() const { return std::max(start, end); }
};

/// The steps of ADMMDS+ and of the methods made from it.
struct AdmmdsSteps {
  StepSchedule tau;
  StepSchedule mu;
  double relaxation;
};

}  // namespace gossipsim
