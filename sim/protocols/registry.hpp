#pragma once

#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// The networked methods.
std::vector<AlgorithmType> protocol_types();

}  // namespace gossipsim
