#pragma once

#include "core/data/matrix.hpp"

namespace gossipsim {

/// out = A x.
void multiply(const Matrix& a, const Vector& x, Vector& out);

/// out += scale · Aᵀ y.
void add_transposed(const Matrix& a, double scale, const Vector& y, Vector& out);

Vector squared_column_norms(const Matrix& a);

double squared_row_norm(const Matrix& a, Index row);

Matrix transpose(const Matrix& a);

}  // namespace gossipsim
