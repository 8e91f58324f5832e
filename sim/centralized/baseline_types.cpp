// What Fercoq and Bianchi compare with on total variation.

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "core/solvers/methods/chambolle_pock.hpp"
#include "core/solvers/methods/fista.hpp"
#include "core/solvers/methods/lbfgs.hpp"
#include "core/solvers/squared_loss_prox.hpp"
#include "core/support/memory.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/centralized/method_process.hpp"
#include "sim/centralized/method_types.hpp"

namespace gossipsim {
namespace {

Launcher configure_fista(Setup& setup) {
  const double bound = 1 / whole_smoothness(setup.model());
  const Fista::Options options{setup.number("step", [bound] { return bound; }),
                               setup["restart"].boolean(), setup["inner_steps"].count()};
  warn_above(setup, "step", bound, "1/L");
  if (!setup.model().composite)
    return launch_by_gradients(setup, {{options.step}, 1, true, options.restart});
  const Composite problem = *setup.model().composite();
  return launch_method(setup,
                       [=](const Rng&) { return std::make_unique<Fista>(problem, options); });
}

// The size of x over that of the penalties' multipliers, from one gradient step at 0. Without a
// penalty it is very large.
double primal_over_dual(const Composite& problem) {
  Vector gradient;
  problem.f->gradient(Vector::Zero(problem.f->dimension()), gradient);
  const double pull = gradient.lpNorm<Eigen::Infinity>();
  const double weight = problem.g.l1 + problem.coupled.weight();
  return (pull > weight ? pull / std::max(weight, 1e-4 * pull) : 1) / problem.f->smoothness();
}

Launcher configure_with_loss_prox(Setup& setup, const Composite& problem) {
  if (problem.f->definition().loss != Loss::kSquared)
    setup["loss"].fail("only a squared loss has a prox in closed form; take dual");
  setup["loss"].blamed_for([&] { SquaredLossProx::check_size(*problem.f); });
  constexpr double kReach = 3;  // The minimizer lies further out than one step shows.
  const double norm = 1 + problem.coupled.squared_norm;
  const double sigma = setup.number("sigma", [&] {
    return setup.is_auto("tau") ? 1 / (kReach * primal_over_dual(problem) * std::sqrt(norm))
                                : kShareOfBound / (setup["tau"].number() * norm);
  });
  const double bound = 1 / (sigma * norm);
  const double tau = setup.number("tau", [bound] { return kShareOfBound * bound; });
  warn_above(setup, "tau", bound, "1/(sigma (1 + |D|^2))");
  return launch_method(
      setup, [=](const Rng&) { return make_chambolle_pock_on_loss_prox(problem, tau, sigma); });
}

Launcher configure_with_dual_loss(Setup& setup, const Composite& problem) {
  const double sigma = setup.number("sigma", [&] {
    if (setup.is_auto("tau")) return problem.f->curvature() / 10;
    return kShareOfBound *
           chambolle_pock_bound(problem, setup["tau"].number());  // Symmetric in the two steps.
  });
  const double bound = chambolle_pock_bound(problem, sigma);
  const double tau = setup.number("tau", [bound] { return kShareOfBound * bound; });
  warn_above(setup, "tau", bound, "1/(sigma |K|^2)");
  return launch_method(setup, [=](const Rng&) { return make_chambolle_pock(problem, tau, sigma); });
}

// The two forms dualize different terms, so their steps have different rules and bounds.
Launcher configure_chambolle_pock(Setup& setup) {
  const Composite problem = *setup.model().composite();
  return setup["loss"].text == "prox" ? configure_with_loss_prox(setup, problem)
                                      : configure_with_dual_loss(setup, problem);
}

Launcher configure_lbfgs(Setup& setup) {
  const Composite problem = *setup.model().composite();
  const double smoothing = setup.number("smoothing", [&] { return primal_over_dual(problem); });
  const auto memory = static_cast<int>(setup["memory"].count());
  setup["memory"].blamed_for([&] {
    check_memory(2.0 * sizeof(double) * memory * static_cast<double>(problem.f->dimension()),
                 "keeping so many steps");
  });
  return launch_method(setup, [=](const Rng&) { return make_lbfgs(problem, smoothing, memory); });
}

// FISTA's inner solve measures its gap with h, which is infinite off the svm's constraint.
std::string needs_finite_coupling(const Model& model) {
  return model.estimate_from ? "cannot take the constraint of the problem " + model.problem_type
                             : "";
}

std::string needs_no_constraint(const Model& model) {
  if (std::string lack = lack_of_lbfgs(); !lack.empty()) return lack;
  std::string objection = needs_finite_coupling(model);
  if (objection.empty()) objection = needs_composite(model);
  if (!objection.empty() || model.composite()->g.box.is_everything()) return objection;
  return "cannot keep x within bounds";
}

}  // namespace

std::vector<AlgorithmType> baseline_types() {
  return {
      solver({"fista",
              "Beck and Teboulle's accelerated proximal gradient",
              {automatic_key("step", "the constant step"),
               defaulted("restart", shape::boolean(), "true",
                         "drop the momentum when a step turns against it"),
               defaulted("inner_steps", shape::count(1), "100",
                         "the most steps spent on one prox of the total variation")}},
             configure_fista, needs_finite_coupling),
      solver({"chambolle-pock",
              "Chambolle and Pock's primal-dual method",
              {automatic_key("tau", "the primal step"), automatic_key("sigma", "the dual step"),
               defaulted("loss", shape::word({"dual", "prox"}), "dual",
                         "prox takes the loss's own prox, and dualizes the penalties")}},
             configure_chambolle_pock, needs_one_prediction_a_row),
      solver(
          {"lbfgs",
           "L-BFGS, on penalties that are smoothed less and less",
           {automatic_key(
                "smoothing",
                "at first, an entry below this times a penalty's weight is in its rounded corner"),
            defaulted("memory", shape::count(1, 1000), "10", "the past steps that are kept")}},
          configure_lbfgs, needs_no_constraint),
  };
}

}  // namespace gossipsim
