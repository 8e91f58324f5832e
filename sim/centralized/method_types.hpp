#pragma once
// The one-machine methods as a scenario names them.

#include <string>
#include <utility>
#include <vector>

#include "core/costs/composite.hpp"
#include "core/problems/first_order.hpp"
#include "core/problems/proximal_gradient.hpp"
#include "sim/algorithms/algorithm.hpp"
#include "sim/centralized/method_process.hpp"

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
  if (model.composite) return "";
  return model.problem && model.problem->has_own_penalty()
             ? "cannot take problem.penalty"
             : "cannot take the problem " + model.problem_type;
}

/// L of the whole smooth part, for a method that needs only gradients and the prox of g.
inline double whole_smoothness(const Model& model) {
  return model.composite ? model.composite()->f->smoothness()
                         : WholeProblem(*model.problem).smoothness();
}

/// For a problem without a Composite.
inline Launcher launch_by_gradients(const Setup& setup, const ProximalGradient& options) {
  return launch_method(setup, [problem = setup.model().problem, options](const Rng&) {
    return make_proximal_gradient(*problem, options);
  });
}

inline std::string needs_one_prediction_a_row(const Model& model) {
  return model.data && model.data->outputs > 1 ? "cannot take the problem " + model.problem_type
                                               : needs_composite(model);
}

}  // namespace gossipsim
