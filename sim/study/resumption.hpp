#pragma once
// A study goes on as it began, whatever `auto` and the rules have become since.

#include <vector>

#include "sim/results/plan.hpp"
#include "sim/scenario/experiment.hpp"
#include "sim/scenario/sweep.hpp"

namespace gossipsim {

/// Gives the sweep the rules of `begun`, unless its scenario insists on others.
void keep_rules(Sweep& sweep, const Plan& begun, Remarks& remarks);

/// By point, then algorithm. None if `begun` is another study, and none for a point with
/// `resample`: only its first draw's steps are saved, and the later draws must match those.
std::vector<std::vector<SavedSteps>> saved_steps(const Sweep& sweep, const Plan& begun);

}  // namespace gossipsim
