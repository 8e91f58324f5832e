#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/replay/recorder.hpp"

namespace gossipsim {

struct ReplayRequest {
  std::vector<std::string> labels;  ///< One or two; none for the first two that run on a network.
  std::uint32_t replication = 0;
  Window window;
};

/// The JSON that the page plays. `live` is null for a replay in a file. What the user should know
/// about cuts is added to `notes`, and shown on the page.
std::string replay_data(const Node& scenario, const Experiment& experiment,
                        const ReplayRequest& request, const Json& live,
                        std::vector<std::string>& notes);

}  // namespace gossipsim
