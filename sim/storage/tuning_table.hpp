#pragma once

#include <string>

#include "sim/results/plan.hpp"

namespace gossipsim {

/// tuning.csv: a row for each trial, with a column for each key that any algorithm searches.
std::string tuning_table(const Plan& plan);

}  // namespace gossipsim
