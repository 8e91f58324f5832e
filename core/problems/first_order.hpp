#pragma once
// What can be done with any problem through its agents' gradients alone.

#include <functional>
#include <span>

#include "core/problems/problem.hpp"

namespace gossipsim {

/// Calls `visit` with each agent's gradient at x.
void visit_gradients(const Problem& problem, LocalCosts& costs, const Vector& x,
                     const std::function<void(const Vector&)>& visit);

/// Of F, with its penalty and bounds. x must be within those.
Vector shortest_subgradient(const Problem& problem, std::span<const double> x);

/// Where at most so many accelerated proximal gradient steps on F lead.
Vector descend_from(const Problem& problem, const Vector& start, int most_steps);

}  // namespace gossipsim
