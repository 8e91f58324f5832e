#include "core/solvers/methods/fista.hpp"

#include <utility>

namespace gossipsim {

Fista::Fista(Composite problem, const Options& options)
    : problem_(std::move(problem)), options_(options) {
  primal_.start_at(Vector::Zero(problem_.f->dimension()));
  dual_.start_at(Vector::Zero(problem_.coupled.matrix->rows()));
}

void Fista::step() {
  problem_.f->gradient(primal_.ahead(), point_);
  point_ = primal_.ahead() - options_.step * point_;
  solve_prox();
  primal_.move_to(next_, options_.restart && primal_.opposes(next_));
}

void Fista::primal_for(const Vector& dual) {
  next_ = point_;
  problem_.coupled.add_adjoint(-options_.step, dual, next_);
  problem_.g.prox(options_.step, next_);
  problem_.coupled.apply(next_, image_);
}

void Fista::solve_prox() {
  constexpr std::size_t kStepsPerCheck = 4;
  const Coupling& h = *problem_.coupled.h;
  const double sigma = 1 / (options_.step * problem_.coupled.squared_norm);
  dual_.start_at(dual());
  for (std::size_t done = 0; done < options_.most_inner_steps && !problem_.coupled.is_absent();) {
    primal_for(dual_.ahead());
    image_ = dual_.ahead() + sigma * image_;
    h.dual_prox(sigma, image_);
    dual_.move_to(image_, false);
    if (++done % kStepsPerCheck != 0) continue;
    primal_for(dual());
    const double gap = h.value(image_) - dual().dot(image_);
    if (gap <= 0.1 * (next_ - x()).squaredNorm() / options_.step) return;
  }
  primal_for(dual());
}

}  // namespace gossipsim
