#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/engine/trace.hpp"

namespace gossipsim {

/// The part of a run that is recorded.
struct Window {
  double from = 0;
  double until = kInfinity;
  std::size_t most_events = 60'000;
  double most_seconds = kInfinity;  ///< Of wall-clock time.
  std::optional<TraceEvent> focus;  ///< The page opens at this event.
  bool ends_at_focus = false;       ///< Then its handler is not run.
};

struct ReplayRequest {
  std::vector<std::string> labels;  ///< One or two; none for the first two that run on a network.
  std::uint32_t replication = 0;
  Window window;
};

}  // namespace gossipsim
