#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/process.hpp"

namespace gossipsim {

struct RunId {
  std::uint32_t point = 0;
  std::uint32_t algorithm = 0;
  std::uint32_t replication = 0;
};

struct Sample {
  double time;
  std::uint64_t updates;
  std::uint64_t messages;
  double error;  ///< Without a reference optimum, this and `gap` mean nothing.
  double consensus;
  double gap;
  double seconds;
  std::vector<double> measures;  ///< In the order of the run's `measure_names`.
  /// Not numbers in a run that was saved without them.
  double bits = std::numeric_limits<double>::quiet_NaN();
  double passes = std::numeric_limits<double>::quiet_NaN();
};

/// The values are stored in journals: append, never reorder.
enum class Ending : std::uint8_t {
  kError,
  kRelativeChange,
  kTime,
  kUpdates,
  kMessages,
  kEventCap,
  kMemory,
  kIdle,
  kDivergence,
  kBits,
  kPasses,
  kGap,
  kDualityGap,
};

/// The `stopped_by` column of runs.csv.
std::string_view name_of(Ending ending);
std::optional<Ending> ending_named(std::string_view name);
/// The keys of `stop` that say how near the optimum a run is to come.
inline constexpr std::array kTargets{Ending::kError, Ending::kGap, Ending::kDualityGap};
bool is_target(Ending ending);
/// The `status` column: reached, limit or diverged.
std::string_view status_of(Ending ending);

struct RunResult {
  RunId id;
  Ending ending;
  Counters counters;
  std::vector<Sample> curve;           ///< Its last sample is the end of the run.
  std::vector<double> states;          ///< With `record.states`: the estimates, one after another.
  std::vector<std::string> agent_ids;  ///< Whose they are.
  std::optional<double> rate;
  std::vector<std::string> measure_names;
  std::vector<std::string> warnings;  ///< What the plan could not know.

  /// That measure's place in each sample, if this run has it.
  std::optional<std::size_t> place_of(std::string_view measure) const;
  /// What that target bounds, at the end of the run.
  double final_value(Ending target) const;
};

}  // namespace gossipsim
