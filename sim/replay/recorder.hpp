#pragma once

#include <cstddef>
#include <string>

#include "sim/replay/request.hpp"
#include "sim/replay/stage.hpp"
#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// How many coordinates of each vector a replay holds.
inline constexpr std::size_t kShownCoordinates = 2;

struct Tape {
  std::string json;  ///< One entry of the page's `runs`; see docs/replay-format.md.
  double end;
  std::string cut_by;  ///< The limit that ended it early; empty if none did.
};

/// Makes the same run as `gossipsim run` does, and records what the stage sees of it.
Tape record_run(const Experiment& experiment, const RunId& id, const Stage& stage,
                const Window& window);

}  // namespace gossipsim
