#pragma once

#include <span>

#include <Eigen/Core>

#include "core/graph/weighted_links.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {

/// A point for each agent, as a column. The points are kept centered on the origin.
using Embedding = Eigen::MatrixXd;

/// All the coordinates as one vector, for which Eigen has less to compile.
inline Eigen::Map<Eigen::VectorXd> flat(Embedding& points) {
  return {points.data(), points.size()};
}
inline Eigen::Map<const Eigen::VectorXd> flat(const Embedding& points) {
  return {points.data(), points.size()};
}

/// to[0 ... count) += factor * from[0 ... count), without Eigen's overhead on short vectors.
inline void add_multiple(double* __restrict to, double factor, const double* __restrict from,
                         Eigen::Index count) {
  for (Eigen::Index i = 0; i < count; ++i) to[i] += factor * from[i];
}

void center_points(Embedding& points);

Embedding random_points(Eigen::Index dimensions, Eigen::Index agents, Rng& rng);

/// Each link's squared length, as a part of the points' squared norm.
void link_stretches(std::span<const WeightedLink> links, const Embedding& points,
                    std::span<double> stretches);

/// The Laplacian's Rayleigh quotient Σ weight · stretch, which is at least λ₂, and its gradient.
double rayleigh_quotient(std::span<const WeightedLink> links, const Embedding& points,
                         Embedding& gradient);

}  // namespace gossipsim
