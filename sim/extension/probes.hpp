#pragma once
// Tries a user's functions at a few points, to see whether they fit each other.

#include <functional>

#include "core/data/matrix.hpp"

namespace gossipsim {

using ValueAt = std::function<double(const Vector&)>;
using GradientAt = std::function<Vector(const Vector&)>;
using ProxAt = std::function<Vector(double step, const Vector&)>;

/// Against central differences. `reach` is the length over which the function may well change.
bool is_gradient_of(const ValueAt& value, const GradientAt& gradient, const Vector& x,
                    double reach);

/// Whether 0 ≤ f(x + d) − f(x) − ∇f(x)·d ≤ L‖d‖²/2, as for a convex f with an L-Lipschitz gradient.
struct TangentFindings {
  bool is_convex = true;
  bool is_smooth = true;
};
TangentFindings probe_tangent(const ValueAt& value, const GradientAt& gradient, double smoothness,
                              const Vector& x, double reach);

/// Whether it is the prox of a convex function with these values.
bool is_prox_of(const ValueAt& value, const ProxAt& prox, const Vector& x);

}  // namespace gossipsim
