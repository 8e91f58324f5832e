#pragma once
// What can be done with any problem through its agents' gradients alone.

#include <functional>
#include <memory>
#include <span>

#include "core/problems/problem.hpp"
#include "core/solvers/black_box.hpp"

namespace gossipsim {

/// Calls `visit` with each agent's gradient at x.
void visit_gradients(const Problem& problem, LocalCosts& costs, const Vector& x,
                     const std::function<void(const Vector&)>& visit);

/// Σ f_v and Σ g_v, as one machine works with them. The problem must outlive it.
class WholeProblem {
 public:
  explicit WholeProblem(const Problem& problem);

  double smoothness() const;
  void gradient(const Vector& x, Vector& out);
  /// x = prox[Σ g_v/curvature](x).
  void prox(double curvature, Vector& x);
  BlackBoxSolver::Function function(bool adapts);

 private:
  std::shared_ptr<const Problem> undivided_;
  const Problem& problem_;
  std::unique_ptr<LocalCosts> costs_;
};

/// Of F, with its penalty and bounds. x must be within those. A user's penalty has no subgradients
/// to ask for, so there it is a proximal gradient step over its length, which is also 0 at x*.
Vector shortest_subgradient(const Problem& problem, std::span<const double> x);

/// Where at most so many accelerated proximal gradient steps on F lead.
Vector descend_from(const Problem& problem, const Vector& start, int most_steps);

}  // namespace gossipsim
