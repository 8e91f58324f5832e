#pragma once

#include <span>

#include "core/problems/problem.hpp"
#include "sim/algorithms/rules.hpp"

namespace gossipsim {

/// What `auto` steps know of the costs. Every member grows in proportion to them.
struct CostScales {
  Curvature curvature;  ///< At the minimizer; never 0, unless every cost is flat.
  double mean_own = 0;  ///< Of `curvature.own`.
  /// How hard the agents pull apart: the spread of their gradients at the minimizer, over the way
  /// that x has to go.
  double tension = 0;
};

/// If `minimizer` is empty, a rough one is found first. `later_smoothness` is empty, or has each
/// agent's greatest as its cost changes.
CostScales cost_scales(const Problem& problem, std::span<const double> minimizer,
                       std::span<const double> later_smoothness, const Rules& rules);

}  // namespace gossipsim
