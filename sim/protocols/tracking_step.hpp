#pragma once

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// The `step` of gradient tracking, with a warning if the user's is likely to diverge.
double read_tracking_step(Setup& setup);

}  // namespace gossipsim
