#include "sim/algorithms/step_keys.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/company.hpp"

namespace gossipsim {

Key schedule_key(std::string_view name, std::string_view help) {
  Key key = automatic_key(name, help);
  key.shape.parts.push_back(shape::record({
      required("start", shape::positive(), "the step at the first update"),
      required("end", shape::positive(), "the step's limit"),
      defaulted("power", shape::positive(), "1",
                "the step at update k is end + (start - end)/(1 + k)^power"),
  }));
  return key;
}

StepSchedule read_schedule(Setup& setup, std::string_view key,
                           const std::function<double()>& automatic) {
  const Node& node = setup[key];
  if (!node.is_map()) return {setup.number(key, automatic)};
  return {node["start"].number(), node["end"].number(), node["power"].number()};
}

std::optional<std::uint64_t> first_violation(const std::function<bool(std::uint64_t)>& holds) {
  for (std::uint64_t update = 0; update < std::uint64_t{1} << 60; update += 1 + update / 64) {
    if (!holds(update)) return update;
  }
  return std::nullopt;
}

Key step_power_key() {
  return defaulted("power", shape::probability(), "0.5", "the k-th step is step/k^power");
}

Key relaxation_key() {
  return defaulted("relaxation", shape::number({0, 2, true}), "1",
                   "the share of each step that is taken");
}

std::vector<Key> admmds_keys() {
  return {schedule_key("tau", "the primal step"),
          schedule_key("mu", "the inverse of the dual step"), relaxation_key()};
}

AdmmdsSteps read_admmds_steps(Setup& setup, double smoothness,
                              const std::function<double()>& automatic_inverse_mu) {
  const StepSchedule mu = read_schedule(setup, "mu", [&] {
    const double wanted = automatic_inverse_mu();
    if (setup.is_auto("tau")) return 1 / wanted;
    const double room = 1 / read_schedule(setup, "tau", {}).greatest() - smoothness / 2;
    return 1 / (room > 0 ? std::min(wanted, kShareOfBound * room) : wanted);
  });
  const auto bound = [smoothness](double mu_now) { return 1 / (1 / mu_now + smoothness / 2); };
  const StepSchedule tau =
      read_schedule(setup, "tau", [&] { return kShareOfBound * bound(mu.least()); });

  const auto k = first_violation([&](auto at) { return tau.at(at) < bound(mu.at(at)); });
  if (k && !setup.was_auto("tau")) {
    setup.warn("tau",
               fmt::format("{:.4g} at update {} is outside the theorem's range: 1/tau - 1/mu "
                           "> L/2 needs tau below {:.4g}; the run may diverge",
                           tau.at(*k), *k, bound(mu.at(*k))));
  }
  const double relaxation = setup["relaxation"].number();
  if (relaxation > 1) setup.warn("relaxation", "above 1 is outside the theorem's range");
  return {tau, mu, relaxation};
}

AdmmdsSteps read_graph_admmds_steps(Setup& setup) {
  // Finding it reads every link, and only leaving makes it differ from the degree.
  const std::vector<Company> company = setup.features.covers(Feature::kMembers)
                                           ? worst_company(setup.model())
                                           : std::vector<Company>();
  double smoothness = 0;
  for (AgentIndex agent = 0; agent < setup.graph().agents(); ++agent) {
    const double degree =
        std::max(company.empty() ? setup.graph().degree(agent) : company[agent].neighbors, 1U);
    smoothness = std::max(smoothness, setup.model().smoothness(agent) / degree);
  }
  return read_admmds_steps(setup, smoothness, [&] { return automatic_dual_step(setup.model()); });
}

}  // namespace gossipsim
