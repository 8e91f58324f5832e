#pragma once

#include "core/costs/loss.hpp"
#include "core/data/matrix.hpp"

namespace gossipsim {

/// out += ∇ Σ_i loss(a_iᵀx, labels_i), reading each row from memory once.
void add_loss_gradient(Loss loss, const Matrix& a, const Vector& labels, const double* x,
                       double* out);

}  // namespace gossipsim
