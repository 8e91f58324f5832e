#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/results/point_layout.hpp"
#include "sim/results/quantiles.hpp"
#include "sim/results/run_result.hpp"

namespace gossipsim {

/// The numbers that sum up one run: the cost of reaching `stop.error`, the rate, and the final
/// values.
std::vector<std::string> outcome_names(const std::vector<std::string>& measures);

/// How the replications of one algorithm at one point ended.
class Outcome {
 public:
  Outcome(const PointLayout& layout, const std::vector<std::string>& measures);

  void add(const RunResult& run);
  /// Adds `runs`, `stopped_by`, `median` and `interval` to the algorithm's entry of the summary.
  void describe(Json& algorithm);

 private:
  const PointLayout& layout_;
  std::vector<std::string> names_;
  std::vector<Quantiles> columns_;
  std::map<Ending, std::uint64_t> endings_;
  std::uint64_t unconfirmed_ = 0;  // Runs that a limit ended within the target.
};

}  // namespace gossipsim
