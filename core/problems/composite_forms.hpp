#pragma once
// The networked problems as one machine sees them: the l1 penalty and the bounds are in g, and h =
// 0.

#include <cstddef>

#include "core/costs/composite.hpp"
#include "core/data/dataset.hpp"
#include "core/problems/quadratic.hpp"

namespace gossipsim {

Composite regression_composite(Loss loss, const Dataset& data, double l1, double l2,
                               const Box& box = {});

/// Equal to the problem up to a constant.
Composite quadratic_composite(const QuadraticProblem& problem);

/// The same F up to a constant, with consecutive agents merged into `groups` (at most as many).
QuadraticProblem merge_agents(const QuadraticProblem& problem, std::size_t groups);

}  // namespace gossipsim
