#pragma once

#include "core/costs/composite.hpp"
#include "core/solvers/methods/method.hpp"

namespace gossipsim {

/// Beck and Teboulle's accelerated proximal gradient. The prox of g + h∘M is found by accelerated
/// steps on its dual, from the last dual point, until its gap is small beside the outer move.
class Fista final : public Method {
 public:
  struct Options {
    double step;  ///< At most 1/L.
    /// Drops the momentum whenever the step turns against it (O'Donoghue and Candès).
    bool restart = true;
    std::size_t most_inner_steps = 100;
  };

  Fista(Composite problem, const Options& options);

  void step() override;
  const Vector& x() const override { return x_; }
  /// The multiplier of M x, in the domain of h*.
  const Vector& dual() const { return dual_; }

 private:
  void primal_for(const Vector& dual);
  void solve_prox();

  Composite problem_;
  Options options_;
  double momentum_ = 1;
  Vector x_;
  Vector ahead_;
  Vector point_;
  Vector next_;
  Vector image_;  // M next_.
  Vector dual_;
  Vector dual_ahead_;
};

}  // namespace gossipsim
