#pragma once
// Methods that move one or two random coordinates at a time. A step costs the non-zeros it touches.

#include <memory>

#include "core/costs/composite.hpp"
#include "core/random/rng.hpp"
#include "core/solvers/methods/method.hpp"

namespace gossipsim {

/// Algorithm 1 of Fercoq and Bianchi. Row j of M, with m_j non-zeros, has the dual step σ_j =
/// sigma / (the largest m_j), and τ_i is `share` of its bound 1/(β_i + Σ_j m_j σ_j M_ji²).
std::unique_ptr<Method> make_cdpd(const Composite& problem, double sigma, double share,
                                  const Rng& rng);

/// The same with a sigma for each coordinate. If M is one row of ones and h its constraint, this is
/// their form of the svm's dual, with M = I and τ_i < 1/(β_i + σ_i).
std::unique_ptr<Method> make_cdpd(const Composite& problem, const Vector& sigmas, double share,
                                  const Rng& rng);

/// The sigma for which the two terms of that bound are equal on average.
double balanced_cdpd_sigma(const Composite& problem);

/// Shalev-Shwartz and Zhang's coordinate ascent, when given a dual problem. It ignores h.
std::unique_ptr<Method> make_sdca(const Composite& problem, const Rng& rng);

/// Necoara and Patrascu's descent on pairs, for a box g and the constraint Σ x_i = 0.
std::unique_ptr<Method> make_rcd(const Composite& problem, const Rng& rng);

}  // namespace gossipsim
