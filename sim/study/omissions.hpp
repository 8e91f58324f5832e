#pragma once

#include <string>
#include <vector>

#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Adds a warning for each call that a user's method should have made in this run, and did not.
void warn_of_omissions(const Algorithm& algorithm, const Process& process, const Counters& counters,
                       std::vector<std::string>& warnings);

}  // namespace gossipsim
