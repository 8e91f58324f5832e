#include "core/solvers/methods/chambolle_pock.hpp"

#include <utility>

#include "core/solvers/squared_loss_prox.hpp"

namespace gossipsim {
namespace {

// prox[step loss](point). The logistic slope has its one inflection at 0, so Newton's method from
// there never overshoots.
double loss_prox(Loss loss, double step, double point, double label) {
  if (loss == Loss::kSquared) return (point + step * label) / (1 + step);
  double z = 0;
  for (int round = 0; round < 100; ++round) {
    const auto [slope, curvature] = loss_derivatives(loss, z, label);
    const double change = (z - point + step * slope) / (1 + step * curvature);
    z -= change;
    if (!(std::abs(change) > 1e-9)) break;  // What remains is about its square.
  }
  return z;
}

// A quadratic problem has no rows, and then the ridge sets the scale.
double loss_norm(const SmoothTerm& f) {
  return f.squared_norm() > 0 ? f.squared_norm() : f.smoothness();
}

class ChambollePock final : public Method {
 public:
  ChambollePock(Composite problem, double tau, double sigma)
      : problem_(std::move(problem)),
        tau_(tau),
        sigma_(sigma),
        x_(Vector::Zero(problem_.f->dimension())),
        ahead_(x_),
        loss_dual_(Vector::Zero(problem_.f->rows().rows())),
        dual_(Vector::Zero(problem_.coupled.matrix->rows())) {}

  void step() override {
    const SmoothTerm::Definition& f = problem_.f->definition();
    const Matrix& rows = problem_.f->rows();
    slope_ = f.linear;
    for (Index k = 0; k < rows.rows(); ++k) {
      const double point = loss_dual_[k] / sigma_ + rows.dot(k, ahead_.data());
      loss_dual_[k] = sigma_ * (point - loss_prox(f.loss, f.weight / sigma_, point, f.labels[k]));
      rows.add_row(k, loss_dual_[k], slope_.data());
    }
    if (!problem_.coupled.is_absent()) add_coupling();
    const double shrink = 1 / (1 + tau_ * f.ridge);
    for (Index i = 0; i < x_.size(); ++i) {
      const double next = problem_.g.prox(i, shrink * tau_, shrink * (x_[i] - tau_ * slope_[i]));
      ahead_[i] = 2 * next - x_[i];
      x_[i] = next;
    }
  }

  void start_at(const Vector& x) override { ahead_ = x_ = x; }
  const Vector& x() const override { return x_; }

 private:
  void add_coupling() {
    const CoupledTerm& coupled = problem_.coupled;
    const double sigma = sigma_ * loss_norm(*problem_.f) / coupled.squared_norm;
    coupled.apply(ahead_, image_);
    dual_ += sigma * image_;
    coupled.h->dual_prox(sigma, dual_);
    coupled.add_adjoint(1, dual_, slope_);
  }

  Composite problem_;
  double tau_;
  double sigma_;
  Vector x_;
  Vector ahead_;
  Vector loss_dual_;
  Vector dual_;
  Vector slope_;
  Vector image_;
};

class ChambollePockOnLossProx final : public Method {
 public:
  ChambollePockOnLossProx(Composite problem, double tau, double sigma)
      : problem_(std::move(problem)),
        loss_prox_(problem_.f, tau),
        tau_(tau),
        sigma_(sigma),
        x_(Vector::Zero(problem_.f->dimension())),
        ahead_(x_),
        penalty_dual_(x_),
        dual_(Vector::Zero(problem_.coupled.matrix->rows())) {}

  void step() override {
    for (Index i = 0; i < x_.size(); ++i) {
      const double point = penalty_dual_[i] / sigma_ + ahead_[i];
      penalty_dual_[i] = sigma_ * (point - problem_.g.prox(i, 1 / sigma_, point));
    }
    problem_.coupled.apply(ahead_, image_);
    dual_ += sigma_ * image_;
    problem_.coupled.h->dual_prox(sigma_, dual_);
    ahead_ = -x_;
    x_ -= tau_ * penalty_dual_;
    problem_.coupled.add_adjoint(-tau_, dual_, x_);
    loss_prox_.apply(x_);
    ahead_ += 2 * x_;
  }

  void start_at(const Vector& x) override { ahead_ = x_ = x; }
  const Vector& x() const override { return x_; }

 private:
  Composite problem_;
  SquaredLossProx loss_prox_;
  double tau_;
  double sigma_;
  Vector x_;
  Vector ahead_;
  Vector penalty_dual_;
  Vector dual_;
  Vector image_;
};

}  // namespace

std::unique_ptr<Method> make_chambolle_pock_on_loss_prox(const Composite& problem, double tau,
                                                         double sigma) {
  return std::make_unique<ChambollePockOnLossProx>(problem, tau, sigma);
}

std::unique_ptr<Method> make_chambolle_pock(const Composite& problem, double tau, double sigma) {
  return std::make_unique<ChambollePock>(problem, tau, sigma);
}

double chambolle_pock_bound(const Composite& problem, double sigma) {
  return 1 / (sigma * loss_norm(*problem.f) * (problem.coupled.is_absent() ? 1 : 2));
}

}  // namespace gossipsim
