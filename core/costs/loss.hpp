#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace gossipsim {

/// The cost of a prediction z = aᵀx against a label b. The functions below that take a z are for
/// the first two; softmax.hpp has the third.
enum class Loss {
  kSquared,   ///< ½ (z − b)²
  kLogistic,  ///< log(1 + exp(−b z)), with b = ±1
  kSoftmax,   ///< log Σ_k exp(z_k) − z_b, with a prediction for each class b = 0, 1, ...
};

struct LossDerivatives {
  double slope;
  double curvature;
};

inline double largest_curvature(Loss loss) {
  return loss == Loss::kSquared ? 1 : loss == Loss::kLogistic ? 0.25 : 0.5;
}

inline double loss_value(Loss loss, double z, double label) {
  if (loss == Loss::kSquared) return 0.5 * (z - label) * (z - label);
  return std::max(-label * z, 0.0) + std::log1p(std::exp(-std::abs(z)));
}

inline LossDerivatives loss_derivatives(Loss loss, double z, double label) {
  if (loss == Loss::kSquared) return {z - label, 1};
  const double odds = std::exp(-std::abs(z));
  const double likelier = 1 / (1 + odds);
  const double rarer = odds * likelier;
  return {-label * (label * z > 0 ? rarer : likelier), rarer * likelier};
}

/// The slopes of loss_derivatives, to rounding, several at a time.
void turn_into_slopes(Loss loss, std::span<double> predictions, const double* labels);

/// loss(z + shift) − loss(z), accurate however small the shift.
inline double loss_change(Loss loss, double z, double shift, double label) {
  if (loss == Loss::kSquared) return shift * (z - label + 0.5 * shift);
  if (std::abs(shift) > 1) return loss_value(loss, z + shift, label) - loss_value(loss, z, label);
  return std::log1p(std::abs(loss_derivatives(loss, z, label).slope) * std::expm1(-label * shift));
}

}  // namespace gossipsim
