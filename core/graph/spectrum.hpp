#pragma once

#include <span>

#include "core/graph/graph.hpp"

namespace gossipsim {

/// Two eigenvalues of the unweighted Laplacian.
struct Spectrum {
  double connectivity = 0;  ///< The second smallest; 0 for a disconnected graph.
  double largest = 0;
  bool exact = true;  ///< If not, `connectivity` may be too high and `largest` too low.
};

/// Exact up to a few hundred agents; beyond, a deterministic estimate. One agent gives zeros.
Spectrum laplacian_spectrum(const Graph& graph);

/// λ₂ of the Laplacian in which a link weighs the sum of its two arcs' rates; exactly 0 if the
/// links of positive weight do not connect the graph. Exact up to 500 agents; beyond, a
/// deterministic estimate that may be too high.
double weighted_connectivity(const Graph& graph, std::span<const double> arc_rates);

}  // namespace gossipsim
