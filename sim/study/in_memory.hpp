#pragma once

#include <functional>
#include <vector>

#include "sim/results/statistics.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

struct FinishedStudy {
  Summary summary;
  std::vector<RunResult> runs;  ///< By point, then algorithm, then replication.
};

/// The scenario of a sweep's first point, with the numbers that its `tune` chooses in place of
/// that.
Node first_scenario_tuned(const Sweep& sweep, const Workers& workers, Remarks& remarks);

/// Runs a whole study without a file. `goes_on` is told the share done, by one worker at a time,
/// and cancels the rest by returning false. It may be empty.
FinishedStudy run_in_memory(Study& study, Workers workers,
                            const std::function<bool(double)>& goes_on);

}  // namespace gossipsim
