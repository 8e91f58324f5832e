#pragma once

#include <span>
#include <vector>

#include "core/graph/embedding.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/laplacian_factor.hpp"
#include "core/graph/rate_pools.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {

struct RatedArcs {
  std::vector<double> rates;
  double connectivity;
};

/// The method of multipliers on the dual of the fastest activation. The dual matrix is the Gram
/// matrix of an embedding, which gains dimensions as it needs them. Effort is counted in
/// operations.
class ActivationSearch {
 public:
  /// The pools' shares must be even, and must connect the graph.
  ActivationSearch(const Graph& graph, RatePools& pools);

  /// The best rates found, with their exact λ₂.
  RatedArcs run();

 private:
  bool finished(double connectivity) const;
  RatedArcs next_round(double gap);
  double estimate(std::span<const double> rates, double tolerance);
  double verify(std::span<const double> rates);
  void widen(const LaplacianFactor& factor);
  void stir_in_slow_modes(double size);
  double evaluation_price(const LaplacianFactor& factor, Eigen::Index dimensions) const;

  const Graph* graph_;
  RatePools* pools_;
  double budget_;
  double spent_ = 0;
  double stiffness_ = 1;
  Rng rng_{0, 0, Purpose::kNumerics};
  Embedding points_;
  Embedding slow_modes_;  ///< From the last estimate.
};

}  // namespace gossipsim
