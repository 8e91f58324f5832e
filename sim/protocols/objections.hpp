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
  return model.problem->has_penalty() ? "needs smooth costs, and this problem has an l1 penalty"
                                      : "";
}

inline std::string needs_average(const Model& model) {
  return model.problem_type == "average"
             ? ""
             : "takes only the problem \"average\", not " + model.problem_type;
}

}  // namespace gossipsim
