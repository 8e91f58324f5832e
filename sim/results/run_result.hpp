#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/engine/process.hpp"
#include "sim/measures/column.hpp"
#include "sim/measures/ending.hpp"

namespace gossipsim {

struct RunId {
  std::uint32_t point = 0;
  std::uint32_t algorithm = 0;
  std::uint32_t replication = 0;
};

struct RunResult {
  RunId id;
  Ending ending;
  Counters counters;
  std::vector<Sample> curve;           ///< Its last sample is the end of the run.
  std::vector<double> states;          ///< With `record.states`: the estimates, one after another.
  std::vector<std::string> agent_ids;  ///< Whose they are.
  std::optional<double> rate;
  std::vector<std::string> measure_names;  ///< Of each sample's `measures`.
  std::vector<std::string> warnings;       ///< What the plan could not know.
  std::vector<double> outputs;             ///< Beside `states`, for the problem `dispatch`.
};

}  // namespace gossipsim
