#pragma once

#include <algorithm>
#include <span>

namespace gossipsim {

/// prox[threshold |.|](x). A NaN stays a NaN, so that a diverged run is seen as one.
inline double soft_threshold(double x, double threshold) {
  return x - std::min(std::max(x, -threshold), threshold);
}

inline void soft_threshold(std::span<double> x, double threshold) {
  if (threshold == 0) return;
  for (double& entry : x) entry = soft_threshold(entry, threshold);
}

/// f(x) = ½ curvature (x − center)².
struct ScalarQuadratic {
  double curvature;
  double center;

  double gradient(double x) const { return curvature * (x - center); }

  /// prox[step (f + l1_share |.|)](point).
  double prox(double step, double l1_share, double point) const {
    const double weight = step * curvature;
    return soft_threshold(point + weight * center, step * l1_share) / (1 + weight);
  }
};

}  // namespace gossipsim
