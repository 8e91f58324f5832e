#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace gossipsim {

/// Why a run ended. The values are stored in journals: append, never reorder.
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
  kTarget,
  kTraceEnd,
  kStandstill,
  kOutOfReach,
  kLast = kOutOfReach,
};

/// The `stopped_by` column of runs.csv.
std::string_view name_of(Ending ending);
std::optional<Ending> ending_named(std::string_view name);
bool is_target(Ending ending);

/// The `status` column: reached, limit or diverged. A run that settled by `stop.relative_change`
/// has not reached anything if it `had_to_meet_target`.
std::string_view status_of(Ending ending, bool had_to_meet_target);

}  // namespace gossipsim
