#pragma once

#include <string>

#include "core/solvers/optimality.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

/// What can be proved about a point x. The bounds allow for rounding in the gradient.
struct Certificate {
  double gap = kInfinity;       ///< Bounds F(x) − F*.
  double distance = kInfinity;  ///< Bounds ‖x − x*‖; finite only if x* is unique.
  bool attained = false;        ///< Whether a minimizer is known to exist.
  std::string method;
};

/// For F = loss + penalty, whose center must be 0, at a point where F is `objective`.
Certificate certify(const RowLoss& loss, const Penalty& penalty, const Evaluation& at,
                    double objective);

}  // namespace gossipsim
