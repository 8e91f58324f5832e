#pragma once

#include <algorithm>

#include "core/costs/scalar_quadratic.hpp"
#include "core/data/matrix.hpp"

namespace gossipsim {

/// g(x) = l1 ‖x‖₁, restricted to the box lower ≤ x ≤ upper unless those are empty.
struct SeparableTerm {
  double l1 = 0;
  Vector lower;
  Vector upper;

  double prox(Index i, double step, double value) const {
    value = soft_threshold(value, step * l1);
    return lower.size() == 0 ? value : std::clamp(value, lower[i], upper[i]);
  }

  void prox(double step, Vector& x) const {
    for (Index i = 0; i < x.size(); ++i) x[i] = prox(i, step, x[i]);
  }
};

}  // namespace gossipsim
