#pragma once
// A failure in plain words.

#include <optional>
#include <string>
#include <vector>

#include "sim/stress/history.hpp"
#include "sim/stress/shrink.hpp"

namespace gossipsim::stress {

/// Sentences on the network, each scripted fault, and what comes of them.
std::vector<std::string> story_of(const SmallestFailure& failure, const History& history,
                                  const std::optional<TraceEvent>& decisive);

}  // namespace gossipsim::stress
