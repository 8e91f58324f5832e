#pragma once
// The splitting methods of Wen, Yue, Tang and Peng, section 3.

#include <memory>

#include "core/costs/composite.hpp"
#include "core/solvers/methods/method.hpp"
#include "core/support/step_schedule.hpp"

namespace gossipsim {

/// Section 3.3: x = prox[τ g](x − τ ∇f(x)). It needs h = 0 and τ < 2/L.
std::unique_ptr<Method> make_forward_backward(const Composite& problem, const StepSchedule& tau,
                                              double relaxation);

/// Algorithm 2, which with constant steps is Vũ and Condat's. It needs 1/τ − σ ‖M‖² > L/2.
std::unique_ptr<Method> make_pdsds(const Composite& problem, const StepSchedule& tau,
                                   const StepSchedule& sigma, double relaxation);

/// Algorithm 3, with D = M. It needs 1/τ − 1/μ > L/2, where L belongs to f∘D⁻¹. Throws
/// std::invalid_argument unless DᵀD is diagonal and invertible.
std::unique_ptr<Method> make_admmds(const Composite& problem, const AdmmdsSteps& steps);

}  // namespace gossipsim
