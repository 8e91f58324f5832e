#pragma once

#include <span>
#include <vector>

#include "core/graph/embedding.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/weighted_links.hpp"

namespace gossipsim {

/// The constraints of fastest_activation, and the augmented Lagrangian of its dual. Each arc has
/// its floor and a share of a pool: its agent's pool, or one for all if the rates are free. The
/// shares are the multipliers, and start even.
class RatePools {
 public:
  RatePools(const Graph& graph, std::span<const double> rates, double floor);

  std::vector<double> arc_rates() const;

  /// The lowest bound on λ₂ from all the points that `cost` has seen.
  double bound() const { return bound_; }

  /// Fixes the penalties for a round, and returns a Laplacian that resembles the cost's Hessian.
  /// A high `stiffness` lets the shares move far, and makes the cost hard to minimize.
  std::vector<WeightedLink> begin_round(const Embedding& points, double stiffness);

  /// The greatest Rayleigh quotient over the shares, less a penalty for moving them.
  double cost(const Embedding& points, Embedding& gradient);

  /// Moves the shares to those of `cost` at these points, and returns their Rayleigh quotient.
  double end_round(const Embedding& points);

 private:
  struct Pool {
    ArcIndex first;
    ArcIndex end;
    double rate;
  };

  double longest_stretch(const Pool& pool) const;
  double propose_shares(const Pool& pool, double longest);

  std::vector<Pool> pools_;
  std::vector<WeightedLink> links_;  ///< Weighted by the proposed shares.
  std::vector<double> stretches_;    ///< Per link.
  // The rest are per arc.
  std::vector<ArcIndex> link_of_;
  std::vector<double> floors_;
  std::vector<double> shares_;
  std::vector<double> proposed_;
  std::vector<double> mobilities_;  ///< How far a share moves for a unit of stretch.
  double bound_ = kInfinity;
};

}  // namespace gossipsim
