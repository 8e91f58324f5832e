#include "core/problems/by_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <vector>

#include <fmt/format.h>

#include "core/algebra/eigenvalues.hpp"
#include "core/problems/first_order.hpp"
#include "core/support/checkpoint.hpp"
#include "core/support/error.hpp"

namespace gossipsim {
namespace {

struct Cut {
  Vector normal;
  double offset;
};

// A proximal gradient step from x + shift gives a point y with a subgradient g of F. By convexity,
// every minimizer z has g·(z − x) ≤ g·(y − x).
Cut cut_beside(WholeProblem& whole, double curvature, const Vector& x, const Vector& shift) {
  const Vector from = x + shift;
  Vector before;
  whole.gradient(from, before);
  Vector y = from - before / curvature;
  whole.prox(curvature, y);
  Vector normal;
  whole.gradient(y, normal);
  normal += curvature * (from - y) - before;
  return {normal, std::abs(normal.dot(y - x))};
}

// Cuts from both sides along each axis are nearly opposite: a + e and −a + e. So u = z − x has
// ‖A u‖ ≤ ‖offsets‖ + ‖E‖ ‖u‖, which bounds it if A is far enough from singular.
double distance_within_cuts(WholeProblem& whole, double curvature, const Vector& x, double reach) {
  const Index size = x.size();
  Eigen::MatrixXd normals(size, size);
  Vector offsets(size);
  Vector tilts(size);
  for (Index j = 0; j < size; ++j) {
    checkpoint();
    const Cut above = cut_beside(whole, curvature, x, reach * Vector::Unit(size, j));
    const Cut below = cut_beside(whole, curvature, x, -reach * Vector::Unit(size, j));
    const double length = (above.normal - below.normal).norm();
    if (!(length > 0 && length < kInfinity)) return kInfinity;
    normals.col(j) = (above.normal - below.normal) / length;
    tilts[j] = (above.normal + below.normal).norm() / length;
    offsets[j] = 2 * std::max(above.offset, below.offset) / length;
  }
  const Vector squares = symmetric_eigenvalues(normals.transpose().lazyProduct(normals));
  const double rounding = 1e-15 * static_cast<double>(size) * squares[size - 1];
  const double room = std::sqrt(std::max(squares[0] - rounding, 0.0)) - 2 * tilts.norm();
  return room > 0 ? offsets.norm() / room : kInfinity;
}

// The nearer the cuts, the tighter the bound, until rounding tilts them.
double distance_by_cuts(WholeProblem& whole, double smoothness, const Vector& x) {
  constexpr Index kMostDimensions = 500;
  if (x.size() > kMostDimensions) return kInfinity;
  const double scale = x.norm() > 0 ? x.norm() : 1;
  for (const double reach : {1e-11, 1e-9, 1e-7, 1e-5}) {
    const double distance = distance_within_cuts(whole, 2 * smoothness, x, reach * scale);
    if (distance < kInfinity) return distance;
  }
  return kInfinity;
}

}  // namespace

SymmetricMap hessian_by_differences(LocalCosts& costs, AgentIndex agent,
                                    std::span<const double> x) {
  return
      [&costs, agent, x, shift = 1e-5 * (1 + as_vector(x).norm())](const Vector& v, Vector& out) {
        Vector slope(v.size());
        for (const double side : {shift, -shift}) {
          const Vector beside = as_vector(x) + side * v;
          costs.gradient(agent, as_span(beside), as_span(slope));
          out += slope / (2 * side);
        }
      };
}

Curvature curvature_by_differences(const Problem& problem, std::span<const double> x) {
  const std::unique_ptr<LocalCosts> costs = problem.local_costs();
  std::vector<SymmetricMap> hessians;
  hessians.reserve(problem.agents());
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent)
    hessians.push_back(hessian_by_differences(*costs, agent, x));
  const auto of_all = [&](const Vector& v, Vector& out) {
    for (const SymmetricMap& add_product : hessians) add_product(v, out);
  };
  Curvature curvature = mean_curvature(of_all, as_vector(x), problem.l1(), problem.agents());
  for (const SymmetricMap& own : hessians)
    curvature.own.push_back(largest_eigenvalue(own, std::ssize(x)));
  return curvature;
}

Optimum solve_by_gradients(const Problem& problem, const Vector& start, bool is_convex) {
  WholeProblem whole(problem);
  BlackBoxSolver solver;
  const Vector x =
      solver.minimize(whole.function(problem.is_smoothness_in_doubt()), start, 200'000);
  double residual = solver.subgradient_bound();
  // That bound rests on the smoothness, which a kink defies.
  if (problem.is_smoothness_in_doubt() && x.allFinite())
    residual = std::max(residual, cut_beside(whole, solver.smoothness(), x, 0 * x).normal.norm());
  Optimum optimum{{x.begin(), x.end()},
                  problem.objective(as_span(x)),
                  kInfinity,
                  kInfinity,
                  false,
                  "none, since no cost is strongly convex"};
  if (!std::isfinite(optimum.objective) || !std::isfinite(x.squaredNorm()) ||
      !std::isfinite(residual))
    throw InputError("the reference solve diverged; check the cost's gradient and smoothness");
  const bool is_at_kink = problem.is_smoothness_in_doubt() &&
                          residual * (1 + x.norm()) > 1e-6 * (1 + std::abs(optimum.objective));
  if (!solver.has_converged() || is_at_kink) {
    optimum.warning = fmt::format(
        "the reference solve stopped at a subgradient norm of {:.2g}; check the cost's gradient "
        "and smoothness, and that it has a minimizer and no kinks",
        residual);
  }
  double convexity = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent)
    convexity += problem.convexity(agent);
  if (convexity > 0) {
    optimum.gap_bound = residual * residual / (2 * convexity);
    optimum.distance_bound = residual / convexity;
    optimum.certificate = "subgradient norm and strong convexity";
  } else if (is_convex) {
    optimum.distance_bound = distance_by_cuts(whole, solver.smoothness(), x);
    if (optimum.distance_bound == kInfinity) return optimum;
    optimum.gap_bound = residual * optimum.distance_bound;
    optimum.certificate = "convexity, and subgradients on every side";
  }
  optimum.unique = optimum.distance_bound < kInfinity;
  return optimum;
}

}  // namespace gossipsim
