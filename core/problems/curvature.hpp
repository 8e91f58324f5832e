#pragma once

#include <cstddef>
#include <vector>

#include "core/algebra/lanczos.hpp"

namespace gossipsim {

/// How the smooth costs curve near one point. Steps that go by this are far better than those that
/// go by bounds for all of space.
struct Curvature {
  double least = 0;         ///< Of the agents' mean cost, in the directions in which x must move.
  double largest = 0;       ///< Of the same, in any direction.
  std::vector<double> own;  ///< Each agent's largest.
  /// `least` as release 2 had it, where rounding lets a null direction count.
  double least_with_null_directions = least;
};

/// `least` and `largest` for a sum over `agents` with this Hessian, on the way from 0 to `x`. An l1
/// penalty holds the coordinates at or near 0, and so counts as curvature there.
Curvature mean_curvature(const SymmetricMap& hessian, const Eigen::VectorXd& x, double l1,
                         std::size_t agents);

/// To a percent or so.
double largest_eigenvalue(const SymmetricMap& hessian, Eigen::Index size);

}  // namespace gossipsim
