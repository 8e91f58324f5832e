#pragma once

#include <functional>

#include "core/costs/composite.hpp"

namespace gossipsim {

/// Minimizes a quadratic f over a box g with Σ x_i = 0, by the method of multipliers around
/// coordinate descent on the free coordinates. Shows `is_done` a point every so often, and ends
/// when that says so or a fixed budget of arithmetic is spent.
void minimize_on_balanced_box(const Composite& problem,
                              const std::function<bool(const Vector&)>& is_done);

}  // namespace gossipsim
