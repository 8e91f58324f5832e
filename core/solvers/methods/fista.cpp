#include "core/solvers/methods/fista.hpp"

#include <cmath>
#include <utility>

#include "core/data/matrix_operations.hpp"

namespace gossipsim {
namespace {

// Advances Nesterov's sequence, and returns the weight of the last move.
double extrapolation(double& momentum) {
  const double before = momentum;
  momentum = (1 + std::sqrt(1 + 4 * before * before)) / 2;
  return (before - 1) / momentum;
}

}  // namespace

Fista::Fista(Composite problem, const Options& options)
    : problem_(std::move(problem)),
      options_(options),
      x_(Vector::Zero(problem_.f->dimension())),
      ahead_(x_),
      dual_(Vector::Zero(problem_.coupled.matrix->rows())) {}

void Fista::step() {
  problem_.f->gradient(ahead_, point_);
  point_ = ahead_ - options_.step * point_;
  solve_prox();
  if (options_.restart && (ahead_ - next_).dot(next_ - x_) > 0) momentum_ = 1;
  ahead_ = next_ + extrapolation(momentum_) * (next_ - x_);
  x_.swap(next_);
}

void Fista::primal_for(const Vector& dual) {
  next_ = point_;
  add_transposed(*problem_.coupled.matrix, -options_.step, dual, next_);
  problem_.g.prox(options_.step, next_);
  multiply(*problem_.coupled.matrix, next_, image_);
}

void Fista::solve_prox() {
  constexpr std::size_t kStepsPerCheck = 4;
  const Coupling& h = *problem_.coupled.h;
  const double sigma = 1 / (options_.step * problem_.coupled.squared_norm);
  double momentum = 1;
  dual_ahead_ = dual_;
  for (std::size_t done = 0; done < options_.most_inner_steps && !problem_.coupled.is_absent();) {
    primal_for(dual_ahead_);
    image_ = dual_ahead_ + sigma * image_;
    h.dual_prox(sigma, image_);
    dual_ahead_ = image_ + extrapolation(momentum) * (image_ - dual_);
    dual_ = image_;
    if (++done % kStepsPerCheck != 0) continue;
    primal_for(dual_);
    const double gap = h.value(image_) - dual_.dot(image_);
    if (gap <= 0.1 * (next_ - x_).squaredNorm() / options_.step) return;
  }
  primal_for(dual_);
}

}  // namespace gossipsim
