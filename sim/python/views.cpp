// Setting, Observation and CostRequest as Python sees them.

#include <cstddef>
#include <utility>

#include <nanobind/stl/string.h>

#include "sim/python/loans.hpp"
#include "sim/python/objects.hpp"

namespace gossipsim::python {
namespace {

void bind_setting(nb::module_& module) {
  nb::class_<LentSetting> setting(
      module, "Setting",
      "The whole network and problem before any run, for auto steps, refusals and warnings.");
  const auto property = properties_of(setting);
  using api::Setting;
  property("agents", &Setting::agents, "How many there are.");
  property("connectivity", &Setting::connectivity, "The Laplacian's second eigenvalue.");
  property("has_one_way_links", &Setting::has_one_way_links, "Whether some link has no way back.");
  property("has_changing_links", &Setting::has_changing_links, "Whether links come and go.");
  property("can_lose", &Setting::can_lose, "Whether a message can fail to arrive.");
  property("can_reset", &Setting::can_reset, "Whether an agent can lose its state.");
  property("problem", &Setting::problem, "The scenario's problem.type.");
  property("dimension", &Setting::dimension, "The length of x.");
  property("has_penalty", &Setting::has_penalty, "Whether the costs have a part g.");
  property("least_curvature", &Setting::least_curvature,
           "The least eigenvalue of the agents' mean Hessian at the optimum.");
  property("largest_curvature", &Setting::largest_curvature, "Its largest.");
  property("automatic_penalty", &Setting::automatic_penalty, "The built-in rule for ADMM's rho.");
  property("automatic_dual_step", &Setting::automatic_dual_step,
           "The built-in rule for the dual step of the primal-dual methods.");
  property("mixing_step_bound", &Setting::mixing_step_bound,
           "The bound on the step of a method that mixes by W.");
  setting
      .def(
          "degree", [](const LentSetting& self, std::size_t agent) { return self->degree(agent); },
          nb::arg("agent"), "Of the agent with that index.")
      .def(
          "smoothness",
          [](const LentSetting& self, std::size_t agent) { return self->smoothness(agent); },
          nb::arg("agent"), "A Lipschitz constant of that agent's gradient.");
}

nb::object all_estimates(const LentObservation& self) {
  const Eigen::Index dimension = self->mean().size();
  NewArray rows(self->agents(), dimension);
  for (std::size_t agent = 0; agent < self->agents(); ++agent)
    rows.numbers.segment(static_cast<Eigen::Index>(agent) * dimension, dimension) =
        self->estimate(agent);
  return std::move(rows.object);
}

nb::object protocol_of(const LentObservation& self, std::size_t agent) {
  const auto* own = dynamic_cast<const Observable*>(self->protocol(agent));
  if (own == nullptr) own = dynamic_cast<const Observable*>(self->round_protocol(agent));
  return own != nullptr ? own->object() : nb::none();
}

void bind_observation(nb::module_& module) {
  using Self = const LentObservation&;
  using api::Observation;
  nb::class_<LentObservation> observation(module, "Observation",
                                          "A run at one sample, as a measure sees it.");
  const auto property = properties_of(observation);
  property("time", &Observation::time, "The simulated time.");
  property("agents", &Observation::agents, "How many there are; 1 for a solver on one machine.");
  property(
      "mean", [](const Observation* at) { return array_of(at->mean()); }, "Of the estimates.");
  property(
      "optimum",
      [](const Observation* at) {
        return at->optimum().size() > 0 ? array_of(at->optimum()) : nb::object(nb::none());
      },
      "None with `reference: false`.");
  observation
      .def(
          "estimate", [](Self self, std::size_t agent) { return array_of(self->estimate(agent)); },
          nb::arg("agent"), "The x of the agent with that index.")
      .def("protocol", protocol_of, nb::arg("agent"),
           "That agent's object, in a method in Python; else None. Look, but do not change it.")
      .def_prop_ro("estimates", all_estimates, "Every agent's x, one in each row.")
      .def_prop_ro(
          "parameters",
          [](Self self) {
            self.operator->();
            nb::dict copy;
            if (self.parameters.is_valid()) copy.update(self.parameters);
            return copy;
          },
          "The keys of the cost, for a measure of its own; else empty.");
}

void bind_cost_request(nb::module_& module) {
  nb::class_<LentCostRequest> request(
      module, "CostRequest", "Whose cost is wanted. It is valid only in the cost's __init__.");
  const auto property = properties_of(request);
  property("agent", &api::CostRequest::agent, "Its index, from 0.");
  property("agents", &api::CostRequest::agents, "How many there are.");
  property("dimension", &api::CostRequest::dimension, "The length of x.");
  property("epoch", &api::CostRequest::epoch, "With problem.change, how many periods have passed.");
  request.def(
      "uniform", [](const LentCostRequest& self) { return self->uniform(); },
      "A draw from (0, 1), by the scenario's seed.");
}

}  // namespace

void bind_views(nb::module_& module) {
  bind_setting(module);
  bind_observation(module);
  bind_cost_request(module);
}

}  // namespace gossipsim::python
