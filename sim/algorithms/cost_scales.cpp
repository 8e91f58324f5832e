#include "sim/algorithms/cost_scales.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <numeric>

#include "core/solvers/black_box.hpp"

namespace gossipsim {
namespace {

// Calls `visit` with each agent's gradient.
void visit_gradients(const Problem& problem, LocalCosts& costs, const Vector& x, auto visit) {
  Vector gradient(x.size());
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    costs.gradient(agent, {x.data(), problem.dimension()}, {gradient.data(), problem.dimension()});
    visit(gradient);
  }
}

Vector rough_minimizer(const Problem& problem, LocalCosts& costs, double smoothness) {
  const auto gradient = [&](const Vector& x, Vector& sum) {
    sum.setZero();
    visit_gradients(problem, costs, x, [&sum](const Vector& part) { sum += part; });
  };
  const double affordable = 1e9 / static_cast<double>(problem.agents() * problem.dimension());
  return BlackBoxSolver().minimize({gradient, smoothness, problem.l1(), problem.box()},
                                   Vector::Zero(static_cast<Index>(problem.dimension())),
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

CostScales cost_scales(const Problem& problem, std::span<const double> minimizer) {
  // Floors, for a minimizer at which the costs are flat, or in some direction nearly so.
  constexpr double kLeastShareOfBound = 1e-4;
  constexpr double kWorstConditioning = 1e8;
  const auto count = static_cast<double>(problem.agents());
  double smoothness = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent)
    smoothness += problem.smoothness(agent);
  const std::unique_ptr<LocalCosts> costs = problem.local_costs();
  const Vector x = minimizer.empty()
                       ? rough_minimizer(problem, *costs, smoothness)
                       : Vector(Eigen::Map<const Vector>(minimizer.data(), std::ssize(minimizer)));

  CostScales scales{problem.curvature_at({x.data(), problem.dimension()})};
  Curvature& curvature = scales.curvature;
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
