#include "sim/extension/probes.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/algebra/lanczos.hpp"

namespace gossipsim {
namespace {

constexpr double kProbeTolerance = 1e-6;

}  // namespace

bool is_gradient_of(const ValueAt& value, const GradientAt& gradient, const Vector& x,
                    double reach) {
  const Vector slope = gradient(x);
  // A kink spoils a long difference, and rounding a short one, so one that agrees is enough.
  const auto agrees = [&](const Vector& way) {
    return std::ranges::any_of(std::vector{1e-3, 1e-5, 1e-7}, [&](double share) {
      const Vector step = share * reach * way.normalized();
      const double above = value(x + step);
      const double below = value(x - step);
      return std::abs((above - below) / 2 - slope.dot(step)) <=
             1e-4 * slope.norm() * step.norm() + 1e-14 * (std::abs(above) + std::abs(below));
    });
  };
  return agrees(slope) && agrees(fixed_noise(x.size()));
}

TangentFindings probe_tangent(const ValueAt& value, const GradientAt& gradient, double smoothness,
                              const Vector& x, double reach) {
  const Vector slope = gradient(x);
  const double here = value(x);
  TangentFindings found;
  for (const Vector& direction : {x, slope}) {
    for (const double length : {1e-3 * reach, -1e-3 * reach, reach}) {
      const Vector step = length * direction.normalized();
      const double moved = value(x + step);
      const double excess = moved - here - slope.dot(step);
      const double rounding =
          kProbeTolerance * (std::abs(here) + std::abs(moved) + slope.norm() * std::abs(length));
      found.is_convex &= excess >= -rounding;
      found.is_smooth &= excess <= smoothness * length * length / 2 + rounding;
    }
  }
  return found;
}

// y is the prox of p just if (p − y)/step is a subgradient at y: no point lies below that tangent.
bool is_prox_of(const ValueAt& value, const ProxAt& prox, const Vector& x) {
  const Vector aside = 0.01 * fixed_noise(x.size()).normalized();
  for (const Vector& point : {x, Vector(-3 * x.reverse())}) {
    for (const double step : {1e-5, 1e-3, 0.03, 0.3, 10.0}) {
      const Vector y = prox(step, point);
      const double there = value(y);
      if (!std::isfinite(there)) return false;
      for (const Vector& z :
           {point, prox(2 * step, point), prox(step, y + aside), Vector(y + (y - point) / 100),
            Vector(y + aside), Vector(y - aside)}) {
        const double elsewhere = value(z);
        const double rounding = kProbeTolerance * (step * (std::abs(there) + std::abs(elsewhere)) +
                                                   point.norm() * ((z - y).norm() + 1e-6));
        if (!(step * (elsewhere - there) >= (point - y).dot(z - y) - rounding)) return false;
      }
    }
  }
  return true;
}

}  // namespace gossipsim
