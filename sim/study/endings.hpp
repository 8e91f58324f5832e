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

/// Of runs that a limit ended where the user would not expect it.
std::vector<std::string> warnings_of_cut_runs(const Summary& summary);

std::string warning_of(Backlog backlog, const std::string& label);
std::string warning_of_ended_trace(const std::string& label);

std::vector<std::string> warnings_of_tuning(const Plan& plan);

/// What only the runs could find out: of tuning, later draws, inner solves and backlogs.
std::vector<std::string> warnings_of_runs(const Summary& summary);

}  // namespace gossipsim
