#pragma once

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

}  // namespace gossipsim
