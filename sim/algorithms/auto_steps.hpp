#pragma once
// The quantities from which `auto` steps are made. Each scales with the costs, so multiplying every
// cost by a constant leaves the iterates unchanged.

#include "sim/algorithms/model.hpp"

namespace gossipsim {

/// How far inside a theorem's bound an `auto` step stays.
inline constexpr double kShareOfBound = 0.95;

/// max L_v.
double greatest_smoothness(const Problem& problem);

/// √(m L), with the agents' mean strong convexity m and mean smoothness L.
double typical_curvature(const Problem& problem);

/// ρ = σ = 1/μ = 2 √(m L / (λ₂ λ_max)), with the eigenvalues of the graph's Laplacian.
double penalty_for(const Problem& problem, const Spectrum& spectrum);

/// The same for the model's graph, and √(m L) for one agent alone.
double automatic_penalty(const Model& model);

}  // namespace gossipsim
