#pragma once
// The one-machine methods as a scenario names them.

#include <string>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

std::vector<AlgorithmType> splitting_types();
std::vector<AlgorithmType> minibatch_types();
std::vector<AlgorithmType> coordinate_types();

inline std::string needs_composite(const Model& model) {
  return model.composite ? "" : "cannot take the problem " + model.problem_type;
}

}  // namespace gossipsim
