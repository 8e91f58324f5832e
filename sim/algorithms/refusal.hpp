#pragma once

#include <string>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// Why a method cannot run on a model, as in "needs smooth costs"; empty if it can.
std::string refusal_of(const AlgorithmType& type, const Model& model);

}  // namespace gossipsim
