#pragma once
// The dynamic steps of Wen et al., as a scenario gives them.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/step_schedule.hpp"
#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// A number, `auto` (the default) or `{start, end, power}`.
Key schedule_key(std::string_view name, std::string_view help);
StepSchedule read_schedule(Setup& setup, std::string_view key,
                           const std::function<double()>& automatic);

/// Calls `holds` at enough updates to cover two monotone schedules; returns the first that fails.
std::optional<std::uint64_t> first_violation(const std::function<bool(std::uint64_t)>& holds);

Key relaxation_key();

/// The `power` of a method in rounds whose `step` falls.
Key step_power_key();

/// `tau`, `mu` and `relaxation`.
std::vector<Key> admmds_keys();

/// Keeps `auto` steps inside 1/τ − 1/μ > L/2, and warns if the user's leave it.
AdmmdsSteps read_admmds_steps(Setup& setup, double smoothness,
                              const std::function<double()>& automatic_inverse_mu);

/// The same on a graph, where L = max L_v/d_v.
AdmmdsSteps read_graph_admmds_steps(Setup& setup);

}  // namespace gossipsim
