#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

struct FastestActivation {
  std::vector<double> arc_rates;  ///< q_v P_vw, for each arc.
  double connectivity;            ///< λ₂ at those rates.
  double bound;                   ///< No rates within the constraints give more.
};

/// Maximizes λ₂ of a connected graph's Laplacian, where a link weighs the sum of its arcs' rates.
/// `rates` has q_v for each agent; if it is empty they are chosen too, with a mean of 1.
/// Each arc keeps the part `floor` of its even share: q_v / d_v, or 1 / d_v if the rates are free.
/// The result is deterministic, and never worse than even shares. Throws InputError past 5,000
/// agents.
FastestActivation fastest_activation(const Graph& graph, std::span<const double> rates,
                                     double floor);

}  // namespace gossipsim
