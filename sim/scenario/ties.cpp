#include "sim/scenario/ties.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace gossipsim {

void keep_ties_exact(Network& network, const Graph& graph) {
  const Clocks& clocks = network.clocks;
  const bool has_fixed_steps = network.compute && network.compute->scatter.is_fixed();
  if (clocks.kind == Clocks::Kind::kPoisson ||
      (clocks.kind == Clocks::Kind::kReady && !has_fixed_steps))
    return;
  int decimals = 0;
  const auto allow_for = [&decimals](double time) {
    const std::optional<int> needed = TimeLattice::decimals_of(time);
    decimals = std::max(decimals, needed.value_or(0));
    return needed.has_value();
  };
  const auto allow_for_delay = [&](const DelayLaw& law) {
    if (law.kind == DelayLaw::Kind::kConstant) allow_for(law.mean);
    std::ranges::for_each(law.per_arc, allow_for);
  };
  const auto allow_for_rate = [&](double bits) { allow_for(kBitsPerNumber / bits); };
  allow_for_delay(network.law.delay);
  for (const LinkOverride& link : network.overrides) {
    if (link.delay) allow_for_delay(*link.delay);
    if (link.bandwidth) allow_for_rate(*link.bandwidth);
  }
  allow_for_rate(network.law.bandwidth);
  std::ranges::for_each(network.uplinks, allow_for_rate);
  if (has_fixed_steps) std::ranges::for_each(network.compute->means, allow_for);
  for (const Wakeup& wakeup : clocks.script) allow_for(wakeup.time);
  for (const Fault& fault : network.script) allow_for(fault.time);
  for (const Timeline::Turn& turn : network.timeline.turns) allow_for(turn.time);
  if (network.timeline.changes_costs()) allow_for(network.timeline.period);
  for (const ScriptedMessage& message : network.messages) allow_for(message.delay.value_or(0));
  if (graph.changes_in_time() &&
      !(graph.schedule()->cycle().unit > 0 && allow_for(graph.schedule()->cycle().unit))) {
    for (const Schedule::Change& change : graph.schedule()->changes()) allow_for(change.time);
  }

  if (clocks.kind == Clocks::Kind::kPeriodic && !std::ranges::all_of(clocks.values, allow_for)) {
    network.lattice.emplace(std::ranges::min(clocks.values));  // Such as a third.
  } else if (decimals > 0) {
    network.lattice.emplace(1 / std::pow(10.0, decimals));
  }
  for (Fault& fault : network.script) fault.time = network.snap(fault.time);
  for (Timeline::Turn& turn : network.timeline.turns) turn.time = network.snap(turn.time);
}

}  // namespace gossipsim
