// What happens to a user's method before any run: refusals, `auto` steps, warnings and memory.

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/memory.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/company.hpp"
#include "sim/algorithms/mixing.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/protocols/round_rules.hpp"

namespace gossipsim {
namespace {

class UserSetting final : public api::Setting {
 public:
  UserSetting(const Model& model, const api::ProtocolType& type) : model_(model), type_(type) {}

  std::size_t agents() const override { return model_.graph->agents(); }
  std::size_t degree(std::size_t agent) const override {
    return model_.graph->degree(checked(agent));
  }
  double connectivity() const override { return model_.spectrum().connectivity; }
  bool has_one_way_links() const override { return model_.graph->has_one_way_links(); }
  bool has_changing_links() const override { return model_.graph->schedule() != nullptr; }
  bool can_reset() const override { return model_.network.reset_on_repair; }
  std::string problem() const override { return model_.problem_type; }
  std::size_t dimension() const override { return model_.problem->dimension(); }
  bool has_penalty() const override { return model_.problem->has_penalty(); }
  double smoothness(std::size_t agent) const override { return model_.smoothness(checked(agent)); }
  double least_curvature() const override { return model_.scales().curvature.least; }
  double largest_curvature() const override { return model_.scales().curvature.largest; }
  double automatic_penalty() const override { return gossipsim::automatic_penalty(model_); }
  double automatic_dual_step() const override { return gossipsim::automatic_dual_step(model_); }
  double mixing_step_bound() const override { return gossipsim::mixing_step_bound(model_); }

  bool can_lose() const override {
    const std::optional<Compute>& compute = model_.network.compute;
    const bool has_inbox = compute && !type_.answers_while_busy && model_.graph->arcs() > 0;
    if (has_inbox && !compute->keeps_all_messages) return true;
    const Timing timing(model_);
    for (ArcIndex arc = 0; arc < model_.graph->arcs(); ++arc) {
      if (timing.can_lose(arc)) return true;
    }
    return false;
  }

 private:
  AgentIndex checked(std::size_t agent) const {
    if (agent >= agents()) throw std::out_of_range(fmt::format("there is no agent {}", agent));
    return static_cast<AgentIndex>(agent);
  }

  const Model& model_;
  const api::ProtocolType& type_;
};

api::Values settle_parameters(Setup& setup, const api::ProtocolType& type) {
  api::Values values;
  for (const api::Parameter& parameter : type.parameters) {
    if (!setup.is_auto(parameter.name)) values[parameter.name] = setup[parameter.name].number();
  }
  for (const api::Parameter& parameter : type.parameters) {
    const double value = setup.number(parameter.name, [&] {
      return parameter.automatic(UserSetting(setup.model(), type), values);
    });
    if (value < parameter.least || value > parameter.most)
      setup[parameter.name].fail(
          fmt::format("auto gives {}, which is out of range; give a value", value));
    values[parameter.name] = value;
  }
  return values;
}

Launcher configure_user_method(Setup& setup, const api::ProtocolType& type,
                               const Specializer& specialize) {
  const auto agents = static_cast<double>(setup.graph().agents());
  const auto arcs = static_cast<double>(setup.graph().arcs());
  setup.expect_memory(kCacheLine * agents, agents * static_cast<double>(type.vectors_per_agent) +
                                               arcs * static_cast<double>(type.vectors_per_link));
  api::Values values = settle_parameters(setup, type);
  warn_of_weak_rule(setup);
  if (type.warning) {
    const std::string warning = type.warning(UserSetting(setup.model(), type), values);
    if (!warning.empty()) setup.warn(warning);
  }
  const auto launched = specialize ? specialize(UserSetting(setup.model(), type), values)
                                   : std::shared_ptr<const api::ProtocolType>(
                                         std::shared_ptr<void>(), &type);  // It outlives all.
  return type.make ? launch_user_protocol(setup, launched, std::move(values))
                   : launch_user_rounds(setup, launched, std::move(values));
}

}  // namespace

AlgorithmType adapt(const api::ProtocolType& type, const Specializer& specialize) {
  if (static_cast<bool>(type.make) == static_cast<bool>(type.make_rounds))
    throw std::invalid_argument(type.name + " needs exactly one of make and make_rounds");
  if (type.make_rounds && type.answers_while_busy)
    throw std::invalid_argument(type.name + " is in rounds, so it cannot set answers_while_busy");
  return {
      .declaration = declare(type.name, type.help, type.parameters,
                             type.make_rounds ? RoundRules::keys() : std::vector<Key>()),
      .configure = [&type, specialize](
                       Setup& setup) { return configure_user_method(setup, type, specialize); },
      .supports =
          (type.make_rounds ? supported::kSynchronous + Feature::kChangesByRound + Feature::kOnePeer
                            : supported::kAsynchronous + Feature::kMembers) +
          Feature::kOneWayLinks + Feature::kKinks + Feature::kNeural + supported::kAnyOption,
      .objection =
          [&type](const Model& model) {
            return type.objection ? type.objection(UserSetting(model, type)) : "";
          },
      .is_built_in = false,
      .in_rounds = static_cast<bool>(type.make_rounds)};
}

}  // namespace gossipsim
