#pragma once

#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// Every method that a scenario can name: the protocols, then the one-machine solvers.
const std::vector<AlgorithmType>& algorithm_types();

/// Only before the first scenario is read.
void add_algorithm_type(AlgorithmType type);

}  // namespace gossipsim
