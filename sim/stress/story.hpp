#pragma once
// A failure in plain words.

#include <optional>
#include <string>
#include <vector>

#include "sim/stress/history.hpp"
#include "sim/stress/shrink.hpp"

namespace gossipsim::stress {

/// Sentences on the network, each scripted fault, and what comes of them.
std::vector<std::string> story_of(const SmallestFailure& failure, const History& history);

/// After it, the run is lost. Nothing where no event stands out.
std::optional<TraceEvent> decisive_event(const Failure& failure, const History& history);

}  // namespace gossipsim::stress
