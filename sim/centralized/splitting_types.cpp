#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/solvers/methods/splitting.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/step_keys.hpp"
#include "sim/centralized/method_process.hpp"
#include "sim/centralized/method_types.hpp"

namespace gossipsim {
namespace {

Key placement_key() {
  return defaulted("l1_in", shape::word({"g", "h"}), "g",
                   "h moves the l1 penalty behind the dual step, with D = I");
}

// The problem with D = I, where h is the l1 penalty or zero.
Composite with_identity(Composite problem, bool penalty_in_h) {
  problem.coupled = CoupledTerm::l1_norm(penalty_in_h ? problem.g.l1 : 0, problem.f->dimension());
  if (penalty_in_h) problem.g.l1 = 0;
  return problem;
}

std::string needs_no_coupling(const Model& model) {
  if (!model.composite) return needs_composite(model);
  return model.composite()->coupled.is_absent()
             ? ""
             : "cannot take the term h(Dx) of the problem " + model.problem_type;
}

std::string needs_a_prox(const Model& model) {
  return model.composite ? needs_no_coupling(model) : "";
}

// 2/(L + m) is the best constant step; without strong convexity that is the bound itself.
double long_gradient_step(double smoothness, double ridge) {
  return std::min(2 * kShareOfBound / smoothness, 2 / (smoothness + ridge));
}

// Theorem 3.2: with room = 1/τ − σ‖D‖², it needs room > L/2 and a relaxation below 2 − L/(2 room).
void check_pdsds_range(const Setup& setup, double smoothness, double squared_norm,
                       const StepSchedule& tau, const StepSchedule& sigma) {
  const double half = smoothness / 2;
  const auto room = [&](std::uint64_t k) { return 1 / tau.at(k) - sigma.at(k) * squared_norm; };
  if (const auto k = first_violation([&](auto at) { return room(at) > half; })) {
    setup.warn("tau", fmt::format("{:.4g} at update {} is outside the theorem's range, which ends "
                                  "at {:.4g}; the run may diverge",
                                  tau.at(*k), *k, 1 / (1 / tau.at(*k) - room(*k) + half)));
  } else if (first_violation(
                 [&](auto at) { return setup["relaxation"].number() < 2 - half / room(at); })) {
    setup.warn("relaxation",
               "this is outside the theorem's range for these steps; the run may diverge");
  }
}

Launcher configure_forward_backward(Setup& setup) {
  const Model& model = setup.model();
  const double smoothness = whole_smoothness(model);
  const StepSchedule tau = read_schedule(setup, "tau", [&] {
    return long_gradient_step(smoothness,
                              model.composite ? model.composite()->f->definition().ridge : 0);
  });
  check_pdsds_range(setup, smoothness, 0, tau, {0});
  const double relaxation = setup["relaxation"].number();
  if (!model.composite) return launch_by_gradients(setup, {tau, relaxation});
  return launch_method(setup, [=, problem = *model.composite()](const Rng&) {
    return make_forward_backward(problem, tau, relaxation);
  });
}

Launcher configure_pdsds(Setup& setup) {
  Composite problem = *setup.model().composite();
  if (setup["l1_in"].text == "h") {
    if (!problem.coupled.is_absent()) setup["l1_in"].fail("this problem has a term h of its own");
    problem = with_identity(problem, true);
  }
  const double smoothness = problem.f->smoothness();
  const double norm = problem.coupled.squared_norm;
  const StepSchedule sigma = read_schedule(setup, "sigma", [&] {
    const double room =
        setup.is_auto("tau") ? 0 : 1 / read_schedule(setup, "tau", {}).greatest() - smoothness / 2;
    return (room > 0 ? kShareOfBound * room : smoothness / 4) / (norm > 0 ? norm : 1);
  });
  const StepSchedule tau = read_schedule(setup, "tau", [&] {
    return std::min(long_gradient_step(smoothness, problem.f->definition().ridge),
                    kShareOfBound / (sigma.greatest() * norm + smoothness / 2));
  });
  check_pdsds_range(setup, smoothness, norm, tau, sigma);
  return launch_method(setup, [=, relaxation = setup["relaxation"].number()](const Rng&) {
    return make_pdsds(problem, tau, sigma, relaxation);
  });
}

Launcher configure_admmds(Setup& setup) {
  const Composite problem = with_identity(*setup.model().composite(), setup["l1_in"].text == "h");
  const double smoothness = problem.f->smoothness();
  const AdmmdsSteps steps = read_admmds_steps(setup, smoothness, [&] { return smoothness / 20; });
  return launch_method(setup, [=](const Rng&) { return make_admmds(problem, steps); });
}

}  // namespace

std::vector<AlgorithmType> splitting_types() {
  const Key tau = schedule_key("tau", "the primal step");
  std::vector<Key> admmds = admmds_keys();
  admmds.push_back(placement_key());
  return {
      solver({"pdsds",
              "Wen et al.'s algorithm 2; with constant steps, Vu-Condat",
              {tau, schedule_key("sigma", "the dual step"), relaxation_key(), placement_key()}},
             configure_pdsds, needs_composite),
      solver({"admmds+", "Wen et al.'s algorithm 3", admmds}, configure_admmds, needs_no_coupling),
      solver({"forward-backward", "proximal gradient descent", {tau, relaxation_key()}},
             configure_forward_backward, needs_a_prox),
  };
}

}  // namespace gossipsim
