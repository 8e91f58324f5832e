#pragma once

#include <vector>

#include "sim/results/plan.hpp"

namespace gossipsim {

/// Those asked for, checked against what the results will hold, or else the usual ones.
std::vector<Plot> choose_plots(const Node* asked, const Plan& plan);

}  // namespace gossipsim
