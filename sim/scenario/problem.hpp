#pragma once

#include <memory>

#include "core/data/dataset.hpp"
#include "core/graph/graph.hpp"
#include "core/problems/problem.hpp"
#include "core/random/rng.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

struct BuiltProblem {
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const Dataset> data;  ///< Null for a problem without rows.
};

Shape problem_shape();
BuiltProblem build_problem(const Node& problem, const Graph& graph, const Streams& streams,
                           Remarks& remarks);

}  // namespace gossipsim
