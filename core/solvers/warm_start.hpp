#pragma once

#include "core/solvers/optimality.hpp"

namespace gossipsim {

/// Moves x toward the minimizer of loss + penalty by accelerated proximal gradient steps, scaled
/// column by column. They find most of an l1 problem's support without factoring anything.
void warm_start(const RowLoss& loss, const Penalty& penalty, Index steps, Vector& x);

}  // namespace gossipsim
