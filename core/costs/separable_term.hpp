#pragma once

#include <span>

#include "core/costs/box.hpp"
#include "core/costs/scalar_quadratic.hpp"

namespace gossipsim {

/// The prox of threshold · ‖x‖₁, restricted to a box.
inline void shrink_into(const Box& box, double threshold, std::span<double> x) {
  soft_threshold(x, threshold);
  box.project(x);
}

/// g(x) = l1 ‖x‖₁, restricted to a box.
struct SeparableTerm {
  double l1 = 0;
  Box box;

  double prox(Index i, double step, double value) const {
    return box.nearest(i, soft_threshold(value, step * l1));
  }

  void prox(double step, Vector& x) const {
    for (Index i = 0; i < x.size(); ++i) x[i] = prox(i, step, x[i]);
  }
};

}  // namespace gossipsim
