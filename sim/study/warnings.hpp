#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/results/statistics.hpp"

namespace gossipsim {

/// What only tuning and the runs could find out. Each kind is said once, with all that it concerns.
std::vector<std::string> warnings_of(const Summary& summary);

/// Whether a run of one point has brought that warning.
bool has_warned(const std::vector<Statistics>& statistics, std::string_view warning);

}  // namespace gossipsim
