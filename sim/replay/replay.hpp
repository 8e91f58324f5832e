#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/replay/recorder.hpp"

namespace gossipsim {

/// The places in the experiment of a request's labels.
std::vector<std::uint32_t> choose_algorithms(const Experiment& experiment,
                                             std::vector<std::string> labels,
                                             std::vector<std::string>& notes);

/// The JSON that the page plays. `live` is null for a replay in a file. What the user should know
/// about cuts is added to `notes`, and shown on the page. `look` is the experiment's graph with
/// other positions and labels, or null.
std::string replay_data(const Node& scenario, const Experiment& experiment,
                        const ReplayRequest& request, const Json& live,
                        std::vector<std::string>& notes, const Graph* look = nullptr);

/// The replication whose graph and data a replay shows.
inline std::uint32_t draw_shown(const Node& scenario, const ReplayRequest& request) {
  return scenario["resample"].boolean() ? request.replication : 0;
}

}  // namespace gossipsim
