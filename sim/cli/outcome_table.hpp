#pragma once

#include "sim/results/statistics.hpp"

namespace gossipsim {

/// One row per point and algorithm of a summary: where its runs ended, and why.
void print_outcomes(const Summary& summary);

}  // namespace gossipsim
