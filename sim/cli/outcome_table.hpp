#pragma once

#include <vector>

#include "sim/study/study.hpp"

namespace gossipsim {

/// One row per algorithm: where its runs ended, and why.
void print_outcomes(const Study& study, const std::vector<Outcome>& outcomes);

/// Warns of runs that ended at a limit which the user did not set.
void warn_of_cut_runs(const Study& study, const std::vector<Outcome>& outcomes);

}  // namespace gossipsim
