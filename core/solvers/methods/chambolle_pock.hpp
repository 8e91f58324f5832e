#pragma once

#include <memory>

#include "core/costs/composite.hpp"
#include "core/solvers/methods/method.hpp"

namespace gossipsim {

/// Chambolle and Pock's method with both the loss and h dualized, so that a step is one pass over
/// the data and factorizes nothing. `sigma` is the loss's dual step; h's is scaled to weigh the
/// same.
std::unique_ptr<Method> make_chambolle_pock(const Composite& problem, double tau, double sigma);

/// The method converges for every τ below this.
double chambolle_pock_bound(const Composite& problem, double sigma);

/// The same method with g and h dualized, and the prox of f, which must be a squared loss. It
/// converges if τσ (1 + ‖M‖²) < 1.
std::unique_ptr<Method> make_chambolle_pock_on_loss_prox(const Composite& problem, double tau,
                                                         double sigma);

}  // namespace gossipsim
