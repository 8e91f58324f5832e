#include "core/problems/first_order.hpp"

#include <algorithm>

namespace gossipsim {

void visit_gradients(const Problem& problem, LocalCosts& costs, const Vector& x,
                     const std::function<void(const Vector&)>& visit) {
  Vector gradient(x.size());
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    costs.gradient(agent, as_span(x), as_span(gradient));
    visit(gradient);
  }
}

WholeProblem::WholeProblem(const Problem& problem)
    : undivided_(problem.undivided()),
      problem_(undivided_ ? *undivided_ : problem),
      costs_(problem_.local_costs()) {}

double WholeProblem::smoothness() const {
  double sum = 0;
  for (AgentIndex agent = 0; agent < problem_.agents(); ++agent) sum += problem_.smoothness(agent);
  return sum;
}

void WholeProblem::gradient(const Vector& x, Vector& out) {
  out.setZero(x.size());
  visit_gradients(problem_, *costs_, x, [&out](const Vector& part) { out += part; });
}

void WholeProblem::prox(double curvature, Vector& x) {
  if (!problem_.has_own_penalty()) return l1_prox(problem_.l1(), problem_.box())(curvature, x);
  costs_->prox_penalty(0, static_cast<double>(problem_.agents()) / curvature, as_span(x));
}

BlackBoxSolver::Function WholeProblem::function(bool adapts) {
  // A linear loss allows any step.
  const double bound = smoothness();
  return {[this](const Vector& x, Vector& out) { gradient(x, out); },
          bound > 0 || !adapts ? bound : 1,
          [this](double curvature, Vector& x) { prox(curvature, x); }, adapts};
}

Vector shortest_subgradient(const Problem& problem, std::span<const double> x) {
  WholeProblem whole(problem);
  Vector slope;
  whole.gradient(as_vector(x), slope);
  if (problem.has_own_penalty()) {
    const double curvature = whole.smoothness();
    Vector next = as_vector(x) - slope / curvature;
    whole.prox(curvature, next);
    return curvature * (as_vector(x) - next);
  }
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
  WholeProblem whole(problem);
  return BlackBoxSolver().minimize(whole.function(problem.is_smoothness_in_doubt()), start,
                                   most_steps);
}

}  // namespace gossipsim
