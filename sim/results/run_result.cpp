#include "sim/results/run_result.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace gossipsim {
namespace {

constexpr std::array<std::string_view, 13> kEndingNames{
    "error", "relative_change", "time", "updates", "messages", "event_cap",  "memory",
    "idle",  "divergence",      "bits", "passes",  "gap",      "duality_gap"};

}  // namespace

std::optional<std::size_t> RunResult::place_of(std::string_view measure) const {
  const auto found = std::ranges::find(measure_names, measure);
  if (found == measure_names.end()) return std::nullopt;
  return found - measure_names.begin();
}

double RunResult::final_value(Ending target) const {
  const Sample& last = curve.back();
  if (target == Ending::kError) return last.error;
  if (target == Ending::kGap) return last.gap;
  const std::optional<std::size_t> place = place_of(name_of(target));
  return place ? last.measures[*place] : kInfinity;
}

std::string_view name_of(Ending ending) {
  return kEndingNames.at(static_cast<std::size_t>(ending));
}

std::optional<Ending> ending_named(std::string_view name) {
  const auto place = std::ranges::find(kEndingNames, name) - kEndingNames.begin();
  if (place == std::ssize(kEndingNames)) return std::nullopt;
  return static_cast<Ending>(place);
}

bool is_target(Ending ending) { return std::ranges::count(kTargets, ending) > 0; }

std::string_view status_of(Ending ending) {
  if (ending == Ending::kDivergence) return "diverged";
  return is_target(ending) || ending == Ending::kRelativeChange ? "reached" : "limit";
}

}  // namespace gossipsim
