#pragma once

#include "core/costs/gram.hpp"

namespace gossipsim {

/// The eigenvalues of the smaller of BᵀB and BBᵀ.
struct GramSpectrum {
  Vector values;        ///< In rising order.
  double rounding = 0;  ///< How far each may be off.

  Index rank() const { return (values.array() > rounding).count(); }
};

GramSpectrum gram_spectrum(const ScaledMatrix& b);

/// Bounds on the eigenvalues of AᵀA.
struct GramBounds {
  double least = 0;    ///< 0 where it would be costly to know better.
  double largest = 0;  ///< At most 1% too large.
};

GramBounds gram_bounds(const Matrix& a);

}  // namespace gossipsim
