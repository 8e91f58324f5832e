#pragma once

#include <cstddef>

#include "core/costs/composite.hpp"
#include "core/solvers/methods/method.hpp"
#include "core/solvers/momentum.hpp"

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

  void start_at(const Vector& x) override { primal_.start_at(x); }
  void step() override;
  const Vector& x() const override { return primal_.x(); }
  /// The multiplier of M x, in the domain of h*.
  const Vector& dual() const { return dual_.x(); }

 private:
  void primal_for(const Vector& dual);
  void solve_prox();

  Composite problem_;
  Options options_;
  Momentum primal_{Momentum::Weights::kNesterov};
  Momentum dual_{Momentum::Weights::kNesterov};
  Vector point_;
  Vector next_;
  Vector image_;  // M next_.
};

}  // namespace gossipsim
