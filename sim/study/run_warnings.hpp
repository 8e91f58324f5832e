#pragma once
// What one run has shown that the plan could not know.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

inline constexpr std::string_view kWrongReference =
    "the reference optimum is wrong: a run's gap is negative beyond rounding, so errors and gaps "
    "mean nothing, and reach no target; check any problem.optimum, and if the cost is not convex, "
    "set "
    "problem.reference to false and stop by another measure";
inline constexpr std::string_view kMetAtStart =
    "stop.target is met before the first step; check its values, and that a measure of your own "
    "says "
    "so if higher is better";

struct RunFindings {
  bool began_within_target = false;
  bool is_reference_wrong = false;
  std::optional<double> time_of_doubt;  ///< See PresentEpoch.
};

std::vector<std::string> warnings_of_run(const Experiment& experiment, const Process& process,
                                         const RunResult& run, const RunFindings& findings);

/// Whether a trace that does not repeat has ended by then.
bool has_outlasted_links(const Graph& graph, double time);

}  // namespace gossipsim
