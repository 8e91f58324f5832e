#pragma once
// Where an error is heading, from stages of a run that each last as long as all before them.

#include <cstdint>
#include <span>

namespace gossipsim::stress {

struct StageErrors {
  double mean;
  double least;
  double most;
};

enum class Trend : std::uint8_t {
  kOpen,     ///< Too early to say, or moving too slowly.
  kFalling,  ///< At least about as 1/√time, which a falling step gives.
  kLevel,
  kFrozen,
  kGrowing,
};

Trend trend_of(std::span<const StageErrors> stages);
/// The noise of a falling step can hide its fall for a few stages.
bool falls_in_the_long_run(std::span<const StageErrors> stages);

}  // namespace gossipsim::stress
