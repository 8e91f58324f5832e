#pragma once
// Section 5 of Wen, Yue, Tang and Peng. Each batch keeps its own x, and the estimate is their mean.
// Both methods need 1/τ − 1/μ > max L_n/2.

#include <cstddef>
#include <memory>
#include <span>

#include "core/costs/local_costs.hpp"
#include "core/random/rng.hpp"
#include "core/solvers/methods/method.hpp"
#include "core/support/step_schedule.hpp"

namespace gossipsim {

struct Batches {
  std::unique_ptr<LocalCosts> costs;  ///< A batch is what the costs call an agent.
  std::size_t count;
  std::size_t dimension;
};

/// Algorithm 4: every batch moves in each step.
std::unique_ptr<Method> make_minibatch_admmds(Batches batches, const AdmmdsSteps& steps);

/// Algorithm 5: one batch moves in each step, drawn in proportion to `weights`.
std::unique_ptr<Method> make_smpdsds(Batches batches, const AdmmdsSteps& steps,
                                     std::span<const double> weights, const Rng& rng);

}  // namespace gossipsim
