#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "core/graph/embedding.hpp"
#include "core/graph/laplacian_factor.hpp"
#include "core/graph/weighted_links.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {

/// Returns a positive value that does not depend on the points' scale, and sets its gradient.
using EmbeddingCost = std::function<double(const Embedding& points, Embedding& gradient)>;

struct Descent {
  double value = 0;
  int evaluations = 0;
  bool settled = false;  ///< If not, it ran out of evaluations.
};

/// L-BFGS, preconditioned by `factor`. It has settled when a few steps together lower the cost by
/// less than the part `tolerance` of it.
Descent descend(const EmbeddingCost& cost, const LaplacianFactor& factor, Embedding& points,
                int most_evaluations, double tolerance);

/// Noise of norm 1 in which the Laplacian's slow modes prevail.
Embedding smooth_noise(Eigen::Index dimensions, std::size_t agents, const LaplacianFactor& factor,
                       Rng& rng);

/// Moves `mode` towards λ₂'s eigenvector. The value is never below λ₂.
Descent descend_to_slowest_mode(std::span<const WeightedLink> links, const LaplacianFactor& factor,
                                Embedding& mode, int most_evaluations, double tolerance);

}  // namespace gossipsim
