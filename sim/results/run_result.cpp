#include "sim/results/run_result.hpp"

#include <array>

namespace gossipsim {

std::string_view name_of(Ending ending) {
  constexpr std::array kNames{"error",     "relative_change", "time", "updates",   "messages",
                              "event_cap", "memory",          "idle", "divergence"};
  return kNames.at(static_cast<std::size_t>(ending));
}

std::string_view status_of(Ending ending) {
  if (ending == Ending::kDivergence) return "diverged";
  return ending == Ending::kError || ending == Ending::kRelativeChange ? "reached" : "limit";
}

}  // namespace gossipsim
