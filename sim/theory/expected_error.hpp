#pragma once

#include <string>
#include <vector>

#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// The conditions of the exact expected error that this algorithm and experiment do not meet.
std::vector<std::string> unmet_conditions(const Experiment& experiment, const Algorithm& algorithm);

/// E[error] at each of these rising times. Every condition must be met.
std::vector<double> expected_error(const Experiment& experiment, const Algorithm& algorithm,
                                   const std::vector<double>& times);

}  // namespace gossipsim
