#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

/// The agents' costs f_v + g_v as one run uses them: f_v is smooth, g_v is the l1 penalty. It keeps
/// workspaces and factorizations, so that no call allocates once every agent has been served.
class LocalCosts {
 public:
  virtual ~LocalCosts() = default;

  /// out = ∇f_v(x).
  virtual void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) = 0;

  /// x = prox[step (f_v + g_v)](point), to rounding. On entry x holds a guess.
  virtual void prox(AgentIndex agent, double step, std::span<const double> point,
                    std::span<double> x) = 0;

  /// x = prox[step g_v](x).
  virtual void prox_penalty(AgentIndex agent, double step, std::span<double> x) = 0;
};

/// A minimizer, with what its certificate proves.
struct Optimum {
  std::vector<double> x;
  double objective = 0;
  double gap_bound = 0;       ///< F(x) − F* is at most this.
  double distance_bound = 0;  ///< ‖x − x*‖ is at most this; infinite when nothing bounds it.
  bool unique = true;         ///< False when other minimizers cannot be ruled out.
  std::string certificate;    ///< How the bounds were obtained, in a few words.
  std::string warning;        ///< Empty unless the solve fell short, or no minimizer exists.
};

/// Minimize F = Σ_v (f_v + g_v). Immutable, and shared by all threads.
class Problem {
 public:
  virtual ~Problem() = default;

  virtual std::size_t agents() const = 0;
  virtual std::size_t dimension() const = 0;

  /// L_v, a Lipschitz constant of ∇f_v.
  virtual double smoothness(AgentIndex agent) const = 0;
  /// A strong-convexity constant of f_v; may be 0.
  virtual double convexity(AgentIndex agent) const = 0;
  /// Whether any g_v is not zero.
  virtual bool has_penalty() const = 0;

  virtual double objective(std::span<const double> x) const = 0;
  /// F(x) − F(reference), without the cancellation of subtracting the two.
  virtual double excess(std::span<const double> x, std::span<const double> reference) const = 0;

  virtual std::unique_ptr<LocalCosts> local_costs() const = 0;

  /// A one-machine solve that shares nothing with the simulated runs.
  virtual Optimum solve() const = 0;
};

}  // namespace gossipsim
