#pragma once

#include "core/costs/gram.hpp"

namespace gossipsim {

/// Replaces the lower triangle by its Cholesky factor. False unless it is positive definite.
bool factor_in_place(GramBuilder::Square lower);

/// Solves L Lᵀ x = b, in the place of b.
void solve_factored(const GramBuilder::Square& lower, double* b);

}  // namespace gossipsim
