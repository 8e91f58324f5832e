#pragma once

#include <span>
#include <utility>

#include "core/problems/problem.hpp"
#include "core/solvers/black_box.hpp"

namespace gossipsim {

/// x = prox[step (f_v + g_v)](point) by gradient steps, from the old x. Returns whether they got
/// there.
inline bool prox_by_gradients(BlackBoxSolver& solver, const Problem& problem, LocalCosts& costs,
                              AgentIndex agent, PenaltyProx of_penalty, double step,
                              std::span<const double> point, std::span<double> x) {
  const auto gradient = [&](const Vector& at, Vector& out) {
    costs.gradient(agent, as_span(at), as_span(out));
    out += (at - as_vector(point)) / step;
  };
  as_vector(x) = solver.minimize({gradient, problem.smoothness(agent) + 1 / step,
                                  std::move(of_penalty), problem.is_smoothness_in_doubt()},
                                 as_vector(x), 10'000);
  return solver.has_converged();
}

}  // namespace gossipsim
