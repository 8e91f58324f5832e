#pragma once

#include <string>
#include <vector>

#include "sim/results/statistics.hpp"

namespace gossipsim {

/// What only tuning and the runs could find out. Each kind is said once, with all that it concerns.
std::vector<std::string> warnings_of(const Summary& summary);

/// Whether the plan or a run has shown that point's optimum to be wrong.
bool is_reference_wrong(const PointFacts& point, const std::vector<Statistics>& statistics);

}  // namespace gossipsim
