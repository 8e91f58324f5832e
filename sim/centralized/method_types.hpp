#pragma once
// The one-machine methods as a scenario names them.

#include <string>
#include <utility>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

std::vector<AlgorithmType> splitting_types();
std::vector<AlgorithmType> baseline_types();
std::vector<AlgorithmType> minibatch_types();
std::vector<AlgorithmType> coordinate_types();

/// `objection` says which forms of a problem it cannot take.
inline AlgorithmType solver(Variant declaration, decltype(AlgorithmType::configure) configure,
                            decltype(AlgorithmType::objection) objection) {
  return {std::move(declaration), std::move(configure), supported::kOnOneMachine,
          std::move(objection), true};
}

inline std::string needs_composite(const Model& model) {
  return model.composite ? "" : "cannot take the problem " + model.problem_type;
}

inline std::string needs_one_prediction_a_row(const Model& model) {
  return model.data && model.data->outputs > 1 ? "cannot take the problem " + model.problem_type
                                               : needs_composite(model);
}

}  // namespace gossipsim
