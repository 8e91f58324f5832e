#include "sim/study/endings.hpp"

#include <algorithm>
#include <cstddef>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "sim/scenario/run_rules.hpp"

namespace gossipsim {

std::vector<Case> cases_of(const Summary& summary) {
  std::vector<Case> cases;
  for (std::size_t index = 0; index < summary.plan.points.size(); ++index) {
    const PointFacts& point = summary.plan.points[index];
    for (std::size_t i = 0; i < point.algorithms.size(); ++i)
      cases.push_back({point, point.algorithms[i], summary.statistics[index][i]});
  }
  return cases;
}

std::string cell_text(const Node& value) {
  return value.is_number() ? fmt::format("{}", value.number()) : value.text;
}

std::string explain(Ending ending, const Case& own) {
  if (ending == Ending::kDivergence) return "diverged";
  if (ending == Ending::kIdle) return "nothing left to happen";
  if (ending == Ending::kMemory) return "memory limit";
  if (ending == Ending::kEventCap) {
    return own.algorithm.networked
               ? fmt::format("cap of {} events", own.point.event_cap.value_or(0))
               : fmt::format("cap of {} passes", kPassCap);
  }
  if (ending == Ending::kTraceEnd) return "end of the trace";
  if (ending == Ending::kStandstill) return "time stood still";
  if (ending == Ending::kOutOfReach) return count_keys(own.point) + " cannot be met";
  const Node& given = own.point.stop[name_of(ending)];
  const std::string limit = cell_text(given);
  if (is_target(ending) || ending == Ending::kRelativeChange) {
    std::vector<std::string> bounds;
    for (const Node& bound : given.items) bounds.push_back(bound.key + " " + cell_text(bound));
    std::string words = given.is_map() ? joined_text(bounds, " and ")
                                       : fmt::format("{} {}", name_of(ending), limit);
    std::ranges::replace(words, '_', ' ');
    return (own.point.status_of(ending) == "reached" ? "reached " : "settled at ") + words;
  }
  return ending == Ending::kTime ? "time limit " + limit
                                 : fmt::format("limit of {} {}", limit, name_of(ending));
}

std::string target_keys(const PointFacts& point) {
  std::vector<std::string> keys;
  for (const Target& target : point.targets)
    keys.push_back(fmt::format("stop.{}", name_of(target.key)));
  return joined_text(keys, " or ");
}

std::string count_keys(const PointFacts& point) {
  std::vector<std::string> keys;
  for (const Column& column : point.columns()) {
    if (column.is_cost() && point.stop.has(column.name)) keys.push_back("stop." + column.name);
  }
  return joined_text(keys, " or ");
}

}  // namespace gossipsim
