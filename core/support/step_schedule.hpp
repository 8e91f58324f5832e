#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace gossipsim {

/// The step at update k = 0, 1, ...: end + (start − end) / (1 + k)^power.
struct StepSchedule {
  double start;
  double end = start;
  double power = 1;

  double at(std::uint64_t update) const {
    if (start == end) return end;
    return end + (start - end) / std::pow(1 + static_cast<double>(update), power);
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
