#pragma once

#include <vector>

#include "sim/engine/trace.hpp"

namespace gossipsim::testing {

struct TraceLog : TraceSink {
  std::vector<TraceEvent> events;

  void record(const TraceEvent& event) override { events.push_back(event); }

  std::vector<TraceEvent> of_kind(TraceEvent::Kind kind) const {
    std::vector<TraceEvent> found;
    for (const TraceEvent& event : events) {
      if (event.kind == kind) found.push_back(event);
    }
    return found;
  }
};

}  // namespace gossipsim::testing
