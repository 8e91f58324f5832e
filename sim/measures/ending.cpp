#include "sim/measures/ending.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>

namespace gossipsim {
namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(Ending::kLast) + 1> kEndingNames{
    "error",     "relative_change", "time",        "updates", "messages", "event_cap",   "memory",
    "idle",      "divergence",      "bits",        "passes",  "gap",      "duality_gap", "target",
    "trace_end", "standstill",      "out_of_reach"};

}  // namespace

std::string_view name_of(Ending ending) {
  return kEndingNames.at(static_cast<std::size_t>(ending));
}

std::optional<Ending> ending_named(std::string_view name) {
  const auto place = std::ranges::find(kEndingNames, name) - kEndingNames.begin();
  if (place == std::ssize(kEndingNames)) return std::nullopt;
  return static_cast<Ending>(place);
}

bool is_target(Ending ending) {
  return ending == Ending::kError || ending == Ending::kGap || ending == Ending::kDualityGap ||
         ending == Ending::kTarget;
}

std::string_view status_of(Ending ending, bool had_to_meet_target) {
  if (ending == Ending::kDivergence) return "diverged";
  const bool has_settled = ending == Ending::kRelativeChange && !had_to_meet_target;
  return is_target(ending) || has_settled ? "reached" : "limit";
}

}  // namespace gossipsim
