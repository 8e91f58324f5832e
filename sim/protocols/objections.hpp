#pragma once
// Why a method cannot run on a model; empty if it can.

#include <string>

#include "sim/algorithms/model.hpp"

namespace gossipsim {

inline std::string needs_kept_state(const Model& model) {
  return model.network.reset_on_repair
             ? "is synchronous, and one agent with \"state: reset\" would freeze all the others"
             : "";
}

inline std::string needs_smooth_costs(const Model& model) {
  if (!model.problem->has_penalty()) return "";
  return std::string("needs smooth costs, and this problem has ") +
         (model.problem->l1() > 0 ? "an l1 penalty" : "bounds");
}

inline std::string needs_average(const Model& model) {
  if (model.problem_type != "average")
    return "takes only the problem \"average\", not " + model.problem_type;
  return model.parts.start.is_zero()
             ? ""
             : "starts from the agents' values, so it cannot take problem.start";
}

inline std::string needs_no_noise(const Model& model) {
  return model.network.noise > 0 ? "sends running totals, so it cannot take network.noise" : "";
}

template <auto... kObjections>
std::string first_of(const Model& model) {
  std::string objection;
  ((objection = objection.empty() ? kObjections(model) : objection), ...);
  return objection;
}

}  // namespace gossipsim
