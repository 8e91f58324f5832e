#pragma once

#include <cstddef>
#include <string>

namespace gossipsim::api {

/// The whole network and problem, as they are known before any run. It serves `auto` steps,
/// refusals and warnings; an agent never sees it. It is valid only during the call that it is
/// passed to.
class Setting {
 public:
  virtual std::size_t agents() const = 0;
  virtual std::size_t degree(std::size_t agent) const = 0;
  /// λ₂ of the graph's Laplacian.
  virtual double connectivity() const = 0;
  /// Whether some link has no way back, and whether links come and go.
  virtual bool has_one_way_links() const = 0;
  virtual bool has_changing_links() const = 0;
  /// Whether a message can fail to arrive, and whether an agent can lose its state.
  virtual bool can_lose() const = 0;
  virtual bool can_reset() const = 0;

  /// The scenario's `problem.type`.
  virtual std::string problem() const = 0;
  virtual std::size_t dimension() const = 0;
  /// Whether g is anything: an l1 penalty, or bounds.
  virtual bool has_penalty() const = 0;
  /// A Lipschitz constant of that agent's ∇f; more, with `batch`.
  virtual double smoothness(std::size_t agent) const = 0;
  /// The extreme eigenvalues of the agents' mean Hessian at the optimum.
  virtual double least_curvature() const = 0;
  virtual double largest_curvature() const = 0;

  /// The built-in methods' own rules: ADMM's ρ; σ = 1/μ of the primal-dual methods; and the bound
  /// on the step of a method that mixes by W.
  virtual double automatic_penalty() const = 0;
  virtual double automatic_dual_step() const = 0;
  virtual double mixing_step_bound() const = 0;

 protected:
  ~Setting() = default;
};

}  // namespace gossipsim::api
