#pragma once

#include "sim/results/plan.hpp"
#include "sim/study/experiments.hpp"

namespace gossipsim {

struct PlannedStudy {
  Plan plan;
  double largest_run_bytes = 0;
};

enum class Depth { kCheck, kRun };

/// Builds and checks every point, before any run. Only for a run is the network laid out and the
/// exact expectation worked out.
PlannedStudy plan_study(const Sweep& sweep, Experiments& experiments, Depth depth);

/// Enters the choice of a search, if it has ended, and all that follows from those steps.
void plan_choice(Plan& plan, const Search& search, Experiments& experiments, Depth depth);

}  // namespace gossipsim
