#pragma once
// The `auto` steps of `behavior: 1`. Stored studies depend on them, so they never change.

#include "sim/algorithms/model.hpp"

namespace gossipsim::release_1 {

/// ρ, σ and 1/μ, from √(m L).
double penalty(double curvature, const Spectrum& spectrum);
double tracking_step(const Model& model);
/// For the methods whose steps fall.
double first_step(const Model& model, double bound);
/// Of the Metropolis weights, by power iteration.
double least_mixing_eigenvalue(const Graph& graph);

}  // namespace gossipsim::release_1
