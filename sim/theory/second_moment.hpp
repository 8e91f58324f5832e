#pragma once

#include <memory>
#include <optional>

#include "sim/theory/idle_part.hpp"
#include "sim/theory/linear_system.hpp"

namespace gossipsim {

/// P = E[s sᵀ] of a linear system as time passes. With A = I + E, it obeys dP/dt = Σ r (A P Aᵀ − P)
/// under Poisson clocks, and P ← E[A P Aᵀ] in ticks.
class SecondMoment {
 public:
  explicit SecondMoment(LinearSystem system);

  /// Time starts at 0, and must not go back.
  void advance_to(double time);
  /// E‖x_v − x*‖² for each agent; 0 after an underflow and infinite after an overflow.
  Eigen::VectorXd errors() const;

  /// The limit of −log E[error] / t. Nothing if that does not settle within a budget of work.
  std::optional<double> rate();

 private:
  /// Adds the couplings to `half_`, and makes `p` of that and its transpose, times `factor`.
  void complete(Eigen::MatrixXd& p, double factor);
  void multiply_by_drift(const Eigen::MatrixXd& p, bool with_identity);
  void tick(Eigen::MatrixXd& p);
  /// Returns the time that it has covered, which may be less than `most`, or 0.
  double flow(Eigen::MatrixXd& p, double most);
  double step(Eigen::MatrixXd& p, double most);
  void remove_idle_part(Eigen::MatrixXd& p);
  /// These two are of log ‖P‖, in a unit of time.
  std::optional<double> growth_of_moment();
  std::optional<double> growth_without_chance() const;

  LinearSystem system_;
  LinearSystem::Sparse transposed_drift_;
  std::unique_ptr<IdlePart> idle_;  // Null unless the system rests at the optimum.
  Eigen::MatrixXd moment_;
  Eigen::MatrixXd half_;
  Eigen::MatrixXd term_;
  double now_ = 0;
  double step_;
  double largest_since_removal_ = 0;
  double work_ = 0;
};

}  // namespace gossipsim
