#include "core/problems/first_order.hpp"

#include <algorithm>
#include <iterator>
#include <memory>

#include "core/solvers/black_box.hpp"

namespace gossipsim {
namespace {

void sum_gradients(const Problem& problem, LocalCosts& costs, const Vector& x, Vector& sum) {
  sum.setZero();
  visit_gradients(problem, costs, x, [&sum](const Vector& part) { sum += part; });
}

}  // namespace

void visit_gradients(const Problem& problem, LocalCosts& costs, const Vector& x,
                     const std::function<void(const Vector&)>& visit) {
  Vector gradient(x.size());
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    costs.gradient(agent, {x.data(), problem.dimension()}, {gradient.data(), problem.dimension()});
    visit(gradient);
  }
}

Vector shortest_subgradient(const Problem& problem, std::span<const double> x) {
  Vector slope(std::ssize(x));
  sum_gradients(problem, *problem.local_costs(), Eigen::Map<const Vector>(x.data(), slope.size()),
                slope);
  const Box& box = problem.box();
  for (Index j = 0; j < slope.size(); ++j) {
    // Each coordinate's subgradients are an interval.
    double low = slope[j] + (x[j] > 0 ? problem.l1() : -problem.l1());
    double high = slope[j] + (x[j] < 0 ? -problem.l1() : problem.l1());
    if (!box.is_everything() && x[j] <= box.lower[j]) low = -kInfinity;
    if (!box.is_everything() && x[j] >= box.upper[j]) high = kInfinity;
    slope[j] = low > 0 ? low : std::min(high, 0.0);
  }
  return slope;
}

Vector descend_from(const Problem& problem, const Vector& start, int most_steps) {
  double smoothness = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent)
    smoothness += problem.smoothness(agent);
  const std::unique_ptr<LocalCosts> costs = problem.local_costs();
  const auto gradient = [&](const Vector& x, Vector& sum) {
    sum_gradients(problem, *costs, x, sum);
  };
  return BlackBoxSolver().minimize({gradient, smoothness, problem.l1(), problem.box()}, start,
                                   most_steps);
}

}  // namespace gossipsim
