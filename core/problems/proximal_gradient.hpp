#pragma once

#include <memory>

#include "core/problems/problem.hpp"
#include "core/solvers/methods/method.hpp"
#include "core/support/step_schedule.hpp"

namespace gossipsim {

struct ProximalGradient {
  StepSchedule step;
  double relaxation = 1;
  bool is_accelerated = false;
  bool restarts = false;
};

/// Forward-backward and FISTA for a problem that has no Composite. It must outlive the method.
std::unique_ptr<Method> make_proximal_gradient(const Problem& problem,
                                               const ProximalGradient& options);

}  // namespace gossipsim
