#pragma once
// The stored form of a plan and its statistics: summary.json, as docs/results.md describes it.

#include <cstddef>

#include "sim/results/statistics.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

inline constexpr int kResultsFormat = 3;

Json point_to_json(const Plan& plan, std::size_t index);
/// Without the scenario and the expected errors, which have files of their own.
Json plan_to_json(const Plan& plan);
Json summary_to_json(const Summary& summary);
/// What `check` shows: the first point, with its graph, problem and optimum at the top level.
Json check_to_json(const Plan& plan);

/// These read every format, and throw Json::exception or InputError at damage.
Plan plan_from_json(const Json& json);
Summary summary_from_json(const Json& json);

}  // namespace gossipsim
