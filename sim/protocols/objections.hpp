#pragma once
// Why a method cannot run on a model; empty if it can.

#include <string>

#include "sim/algorithms/model.hpp"

namespace gossipsim {

inline std::string needs_two_way_links(const Model& model) {
  return model.graph->has_one_way_links()
             ? "needs links that go both ways, and this graph has one-way links"
             : "";
}

/// Of any asynchronous method.
inline std::string needs_no_rounds(const Model& model) {
  return model.graph->changes_by_round() ? "has no rounds, so it needs a time as topology.period"
                                         : "";
}

/// Of any synchronous method.
inline std::string needs_rounds(const Model& model) {
  if (model.network.reset_on_repair)
    return "is synchronous, and one agent with \"state: reset\" would freeze all the others";
  return model.graph->changes_in_time()
             ? "is synchronous, and cannot follow links that change in time (a few such methods "
               "take a sequence with \"period: round\")"
             : "";
}

inline std::string needs_one_graph(const Model& model) {
  return model.graph->changes_by_round() ? "needs the same graph in every round" : "";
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

/// What most methods of each kind need.
inline constexpr auto kAsynchronous = first_of<needs_no_rounds, needs_two_way_links>;
inline constexpr auto kSynchronous = first_of<needs_rounds, needs_two_way_links, needs_one_graph>;

}  // namespace gossipsim
