#include "sim/algorithms/cost_scales.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "core/problems/first_order.hpp"

namespace gossipsim {
namespace {

Vector rough_minimizer(const Problem& problem) {
  const double affordable = 1e9 / static_cast<double>(problem.agents() * problem.dimension());
  return descend_from(problem, Vector::Zero(static_cast<Index>(problem.dimension())),
                      static_cast<int>(std::clamp(affordable, 10.0, 200.0)));
}

// The root mean square of the gradients about their mean.
double gradient_spread(const Problem& problem, LocalCosts& costs, const Vector& x, double unit) {
  const auto count = static_cast<double>(problem.agents());
  Vector mean = Vector::Zero(x.size());
  visit_gradients(problem, costs, x, [&](const Vector& part) { mean += part / count; });
  double squares = 0;
  visit_gradients(problem, costs, x,
                  [&](const Vector& part) { squares += ((part - mean) / unit).squaredNorm(); });
  return unit * std::sqrt(squares / count);
}

}  // namespace

CostScales cost_scales(const Problem& problem, std::span<const double> minimizer,
                       std::span<const double> later_smoothness, const Rules& rules) {
  // Floors, for a minimizer at which the costs are flat, or in some direction nearly so.
  constexpr double kLeastShareOfBound = 1e-4;
  constexpr double kWorstConditioning = 1e8;
  if (problem.is_neural()) {
    const Curvature nominal = problem.curvature_at({});
    return {nominal, nominal.largest};
  }
  const auto count = static_cast<double>(problem.agents());
  double smoothness = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent)
    smoothness += problem.smoothness(agent);
  const std::unique_ptr<LocalCosts> costs = problem.local_costs();
  const Vector x = minimizer.empty() ? rough_minimizer(problem) : Vector(as_vector(minimizer));

  CostScales scales{problem.curvature_at({x.data(), problem.dimension()})};
  Curvature& curvature = scales.curvature;
  for (AgentIndex agent = 0; agent < later_smoothness.size(); ++agent) {
    const double growth = later_smoothness[agent] - problem.smoothness(agent);
    curvature.own[agent] += growth;
    curvature.largest += growth / count;
  }
  if (!rules.ignores_null_directions) curvature.least = curvature.least_with_null_directions;
  curvature.largest = std::max(curvature.largest, kLeastShareOfBound * smoothness / count);
  curvature.least = std::max(curvature.least, curvature.largest / kWorstConditioning);
  scales.mean_own = std::max(
      std::accumulate(curvature.own.begin(), curvature.own.end(), 0.0) / count, curvature.largest);
  const double spread = gradient_spread(problem, *costs, x, scales.mean_own);
  // Where x* is near 0, the way to go is that between the agents' own minimizers.
  if (spread > 0) scales.tension = std::min(spread / x.norm(), scales.mean_own);
  return scales;
}

}  // namespace gossipsim
