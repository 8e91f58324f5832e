#include "core/solvers/methods/splitting.hpp"

#include <cstdint>
#include <map>
#include <stdexcept>
#include <utility>

#include "core/data/matrix_operations.hpp"

namespace gossipsim {
namespace {

class Splitting : public Method {
 public:
  explicit Splitting(Composite given)
      : problem(std::move(given)),
        primal(Vector::Zero(problem.f->dimension())),
        dual(Vector::Zero(m().rows())) {}

  void start_at(const Vector& x) final { primal = x; }
  const Vector& x() const final { return primal; }

 protected:
  const Matrix& m() const { return *problem.coupled.matrix; }

  // next_dual = prox[σ h*](y + σ M x), and slope = ∇f(x) + Mᵀ(2 next_dual − y).
  void find_dual_and_slope(double sigma) {
    problem.coupled.apply(primal, next_dual);
    next_dual = dual + sigma * next_dual;
    problem.coupled.h->dual_prox(sigma, next_dual);
    problem.f->gradient(primal, slope);
    problem.coupled.add_adjoint(2, next_dual, slope);
    problem.coupled.add_adjoint(-1, dual, slope);
  }

  // Coordinate i takes a proximal-gradient step of length step_of(i).
  template <class Step>
  void move(Step step_of, double relaxation) {
    for (Index i = 0; i < primal.size(); ++i) {
      const double next = problem.g.prox(i, step_of(i), primal[i] - step_of(i) * slope[i]);
      primal[i] = relaxation * next + (1 - relaxation) * primal[i];
    }
    dual = relaxation * next_dual + (1 - relaxation) * dual;
    ++iteration;
  }

  Composite problem;
  Vector primal;
  Vector dual;
  Vector next_dual;
  Vector slope;
  std::uint64_t iteration = 0;
};

class Pdsds final : public Splitting {
 public:
  Pdsds(const Composite& given, const StepSchedule& tau, const StepSchedule& sigma,
        double relaxation)
      : Splitting(given), tau_(tau), sigma_(sigma), relaxation_(relaxation) {}

  void step() override {
    find_dual_and_slope(sigma_.at(iteration));
    move([tau = tau_.at(iteration)](Index /*i*/) { return tau; }, relaxation_);
  }

 private:
  StepSchedule tau_;
  StepSchedule sigma_;
  double relaxation_;
};

Vector diagonal_gram(const Matrix& d) {
  std::map<std::pair<Index, Index>, double> off_diagonal;
  for (Index row = 0; row < d.rows(); ++row) {
    d.for_each(row, [&](Index i, double a) {
      d.for_each(row, [&](Index j, double b) {
        if (i < j && a * b != 0) off_diagonal[{i, j}] += a * b;
      });
    });
  }
  Vector diagonal = squared_column_norms(d);
  bool is_suited = (diagonal.array() > 0).all();
  for (const auto& [place, entry] : off_diagonal)
    is_suited &= std::abs(entry) <= 1e-12 * diagonal[place.first];
  if (!is_suited)
    throw std::invalid_argument("ADMMDS+ needs an injective D whose columns are orthogonal");
  return diagonal;
}

// By Moreau's identity, steps (a) and (b) are y = prox[h*/μ](y + D x/μ). With DᵀD diagonal, (c) and
// (d) are a step of length τ/(DᵀD)_ii along ∇f + Dᵀ(2y⁺ − y). In (d) the paper's −τy must be +τy.
class Admmds final : public Splitting {
 public:
  Admmds(const Composite& given, const AdmmdsSteps& steps)
      : Splitting(given), steps_(steps), gram_(diagonal_gram(m())) {}

  void step() override {
    find_dual_and_slope(1 / steps_.mu.at(iteration));
    move([this, tau = steps_.tau.at(iteration)](Index i) { return tau / gram_[i]; },
         steps_.relaxation);
  }

 private:
  AdmmdsSteps steps_;
  Vector gram_;
};

class ForwardBackward final : public Splitting {
 public:
  ForwardBackward(const Composite& given, const StepSchedule& tau, double relaxation)
      : Splitting(given), tau_(tau), relaxation_(relaxation) {
    if (!problem.coupled.is_absent()) throw std::invalid_argument("forward-backward needs h = 0");
  }

  void step() override {
    problem.f->gradient(primal, slope);
    move([tau = tau_.at(iteration)](Index /*i*/) { return tau; }, relaxation_);
  }

 private:
  StepSchedule tau_;
  double relaxation_;
};

}  // namespace

std::unique_ptr<Method> make_forward_backward(const Composite& problem, const StepSchedule& tau,
                                              double relaxation) {
  return std::make_unique<ForwardBackward>(problem, tau, relaxation);
}

std::unique_ptr<Method> make_pdsds(const Composite& problem, const StepSchedule& tau,
                                   const StepSchedule& sigma, double relaxation) {
  return std::make_unique<Pdsds>(problem, tau, sigma, relaxation);
}

std::unique_ptr<Method> make_admmds(const Composite& problem, const AdmmdsSteps& steps) {
  return std::make_unique<Admmds>(problem, steps);
}

}  // namespace gossipsim
