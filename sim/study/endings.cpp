#include "sim/study/endings.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"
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
  const std::string limit = cell_text(own.point.stop[name_of(ending)]);
  if (status_of(ending) == "reached") {
    std::string words = fmt::format("reached {} {}", name_of(ending), limit);
    std::ranges::replace(words, '_', ' ');
    return words;
  }
  return ending == Ending::kTime ? "time limit " + limit
                                 : fmt::format("limit of {} {}", limit, name_of(ending));
}

std::string target_keys(const PointFacts& point) {
  std::vector<std::string> keys;
  for (const Ending target : kTargets) {
    if (point.stop.has(name_of(target))) keys.push_back(fmt::format("stop.{}", name_of(target)));
  }
  return joined_text(keys, " or ");
}

std::string warning_of(Backlog backlog, const std::string& label) {
  return "messages of " + quote(label) +
         (backlog == Backlog::kAtLink ? " piled up faster than a link could send them; widen it, "
                                        "or have agents wake less often"
                                      : " came faster than an agent could handle them, so it had "
                                        "no time to wake; have its neighbours wake less often");
}

std::string warning_of_ended_trace(const std::string& label) {
  return "the trace ends before the run of " + quote(label) +
         R"( does, and leaves no link; set "repeat: true", or a stop.time)";
}

std::vector<std::string> warnings_of_tuning(const Plan& plan) {
  constexpr std::size_t kMost = 20;
  std::vector<std::string> warnings;
  for (const PointFacts& point : plan.points) {
    std::vector<std::string> values;
    for (std::size_t i = 0; i < plan.swept.size(); ++i)
      values.push_back(fmt::format("{} = {}", plan.swept[i], cell_text(point.values[i])));
    const std::string where =
        values.empty() ? "" : fmt::format(" (at {})", joined_text(values, ", "));
    for (const AlgorithmFacts& algorithm : point.algorithms) {
      if (!algorithm.tuning) continue;
      for (const std::string& warning : algorithm.tuning->warnings)
        warnings.push_back(warning + where);
    }
  }
  if (const std::size_t count = warnings.size(); count > kMost) {
    warnings.resize(kMost);
    warnings.push_back(fmt::format("summary.json has all {} warnings of tuning", count));
  }
  return warnings;
}

std::vector<std::string> warnings_of_runs(const Summary& summary) {
  constexpr std::size_t kMost = 10;
  std::set<std::string> drawn;
  std::map<std::string, std::uint64_t> unsolved;
  for (const Case& own : cases_of(summary)) {
    if (drawn.size() < kMost)
      drawn.insert(own.statistics.warnings.begin(), own.statistics.warnings.end());
    if (own.statistics.unsolved_steps > 0)
      unsolved[own.algorithm.label] += own.statistics.unsolved_steps;
  }
  std::vector<std::string> warnings = warnings_of_tuning(summary.plan);
  warnings.insert(warnings.end(), drawn.begin(), drawn.end());
  for (const auto& [label, count] : unsolved) {
    warnings.push_back(fmt::format(
        "{} proximal steps of {} ran out of iterations, so its iterates are not exact; scale the "
        "data, or take a shorter step (a larger rho)",
        count, quote(label)));
  }
  return warnings;
}

std::vector<std::string> warnings_of_cut_runs(const Summary& summary) {
  std::set<std::string> warnings;
  for (const Case& own : cases_of(summary)) {
    const std::string label = quote(own.algorithm.label);
    if (own.statistics.endings.contains(Ending::kMemory)) {
      warnings.insert(
          fmt::format("{} was stopped because its messages in flight outgrew {} MB of memory; "
                      "shorten the delay, lighten the load or raise stop.memory",
                      label, cell_text(own.point.stop["memory"])));
    }
    if (own.statistics.unconfirmed > 0) {
      warnings.insert(fmt::format(
          "some runs of {} were within {} when a limit ended them, before it was seen to "
          "hold; they count as not reached, so raise the limit",
          label, target_keys(own.point)));
    }
    if (own.statistics.endings.contains(Ending::kEventCap)) {
      warnings.insert(fmt::format("{} was stopped at the {}; set stop.time to run longer", label,
                                  explain(Ending::kEventCap, own)));
    }
  }
  return {warnings.begin(), warnings.end()};
}

}  // namespace gossipsim
