#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/random/rng.hpp"
#include "sim/algorithms/task.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {

struct ProblemRecipe {
  Variant declaration;
  std::function<Task(const Node&, const Graph&, const Streams&, Remarks&)> make;
  bool takes_penalty = true;
  bool is_convex = true;  ///< If not, it has no reference optimum unless one is given.
};

/// Adds the `penalty` of a problem's node to its task. The graph must outlive that.
using PenaltyRecipe = Recipe<void(const Node&, const Graph&, Task&, Remarks&)>;

std::vector<ProblemRecipe> quadratic_problem_types();
std::vector<ProblemRecipe> data_problem_types();
ProblemRecipe mlp_problem_type();
ProblemRecipe dispatch_problem_type();
/// Of any neural network, before a vector of its size is made. `place` takes the blame.
void check_network_size(const Node& place, double weights, std::size_t agents);

class Catalog;

Shape problem_shape(const Catalog& catalog);
/// The graph must outlive it.
Task build_task(const Node& problem, const Catalog& catalog, const Graph& graph,
                const Streams& streams, bool has_network, Remarks& remarks);

/// The node of the penalty that is added to a problem; null if there is none.
const Node* penalty_of(const Node& problem, const Catalog& catalog);
/// Likewise for its `change`.
const Node* change_of(const Node& problem, const Catalog& catalog);

inline Key dimension_key() {
  return defaulted("dimension", shape::count(1, kMaxFeatures), "1", "the length of x");
}
inline Key l1_key() {
  return defaulted("l1", shape::non_negative(), "0", "the weight of the l1 norm");
}
inline Key l2_key() {
  return defaulted("l2", shape::non_negative(), "0", "the weight of half the squared norm");
}

}  // namespace gossipsim
