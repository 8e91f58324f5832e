#pragma once

#include <optional>

#include "sim/stress/history.hpp"
#include "sim/stress/search.hpp"

namespace gossipsim::stress {

/// After it, the run is lost. Nothing where no event stands out.
std::optional<TraceEvent> decisive_event(Lab& lab, const Failure& failure, const History& history);

}  // namespace gossipsim::stress
