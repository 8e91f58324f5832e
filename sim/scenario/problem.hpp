#pragma once

#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {

using ProblemRecipe = Recipe<Task(const Node&, const Graph&, const Streams&, Remarks&)>;

std::vector<ProblemRecipe> quadratic_problem_types();
std::vector<ProblemRecipe> data_problem_types();

class Catalog;

Shape problem_shape(const Catalog& catalog);
Task build_task(const Node& problem, const Catalog& catalog, const Graph& graph,
                const Streams& streams, Remarks& remarks);

inline Key dimension_key() {
  return defaulted("dimension", shape::count(1, kMaxFeatures), "1", "the length of x");
}
inline Key l1_key() {
  return defaulted("l1", shape::non_negative(), "0", "the weight of the l1 norm");
}

}  // namespace gossipsim
