#include "core/problems/proximal_gradient.hpp"

#include <cstdint>

#include "core/problems/first_order.hpp"

namespace gossipsim {
namespace {

class ProximalGradientMethod final : public Method {
 public:
  ProximalGradientMethod(const Problem& problem, const ProximalGradient& options)
      : whole_(problem), options_(options) {
    momentum_.start_at(Vector::Zero(static_cast<Index>(problem.dimension())));
  }

  void start_at(const Vector& x) override { momentum_.start_at(x); }
  const Vector& x() const override { return momentum_.x(); }

  void step() override {
    const double step = options_.step.at(steps_++);
    whole_.gradient(momentum_.ahead(), next_);
    next_ = momentum_.ahead() - step * next_;
    whole_.prox(1 / step, next_);
    next_ = options_.relaxation * next_ + (1 - options_.relaxation) * x();
    momentum_.move_to(next_,
                      !options_.is_accelerated || (options_.restarts && momentum_.opposes(next_)));
  }

 private:
  WholeProblem whole_;
  ProximalGradient options_;
  Momentum momentum_{Momentum::Weights::kNesterov};
  Vector next_;
  std::uint64_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_proximal_gradient(const Problem& problem,
                                               const ProximalGradient& options) {
  return std::make_unique<ProximalGradientMethod>(problem, options);
}

}  // namespace gossipsim
