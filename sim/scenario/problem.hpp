#pragma once

#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/settings/catalog.hpp"

namespace gossipsim {

using ProblemType = Recipe<Task(const Node&, const Graph&, const Streams&, Remarks&)>;

std::vector<ProblemType> quadratic_problem_types();
std::vector<ProblemType> data_problem_types();

Shape problem_shape();
Task build_task(const Node& problem, const Graph& graph, const Streams& streams, Remarks& remarks);

inline Key l1_key() {
  return defaulted("l1", shape::non_negative(), "0", "the weight of the l1 norm");
}

}  // namespace gossipsim
