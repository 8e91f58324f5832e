#pragma once

#include <vector>

#include "sim/protocols/algorithm.hpp"

namespace gossipsim {

/// Every method that a scenario can name.
const std::vector<AlgorithmType>& algorithm_types();

}  // namespace gossipsim
