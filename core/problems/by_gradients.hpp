#pragma once
// For a problem of which nothing is known but values, gradients and the prox of its penalty.

#include <span>

#include "core/problems/problem.hpp"

namespace gossipsim {

/// Of one agent's cost near x, from differences of its gradients.
SymmetricMap hessian_by_differences(LocalCosts& costs, AgentIndex agent, std::span<const double> x);
Curvature curvature_by_differences(const Problem& problem, std::span<const double> x);

/// The certificate comes from the costs' strong convexity. Without any, and if F `is_convex`, it
/// comes from subgradients around the result. Throws InputError if the solve diverges.
Optimum solve_by_gradients(const Problem& problem, const Vector& start, bool is_convex);

}  // namespace gossipsim
