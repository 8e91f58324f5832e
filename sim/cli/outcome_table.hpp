#pragma once

#include "sim/results/json.hpp"

namespace gossipsim {

/// One row per point and algorithm of a summary: where its runs ended, and why.
void print_outcomes(const Json& summary);

/// Warns of runs that ended at a limit which the user did not set.
void warn_of_cut_runs(const Json& summary);

}  // namespace gossipsim
