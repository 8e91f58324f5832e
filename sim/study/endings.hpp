#pragma once
// How runs ended, in words that every front shares.

#include <string>
#include <vector>

#include "sim/results/statistics.hpp"

namespace gossipsim {

/// One algorithm at one point.
struct Case {
  const PointFacts& point;
  const AlgorithmFacts& algorithm;
  const Statistics& statistics;
};

std::vector<Case> cases_of(const Summary& summary);

/// A swept value or a limit, as a table shows it.
std::string cell_text(const Node& value);
std::string explain(Ending ending, const Case& own);
/// Such as "stop.error"; empty if there is no target.
std::string target_keys(const PointFacts& point);
/// Such as "stop.passes": the limits on counts.
std::string count_keys(const PointFacts& point);

}  // namespace gossipsim
