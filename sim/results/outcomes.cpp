#include "sim/results/outcomes.hpp"

#include <cmath>

namespace gossipsim {
namespace {

// The curve has a sample wherever such a target was met or lost.
const Sample& within_target_from(const RunResult& run, const PointFacts& point) {
  const Columns columns = point.columns();
  auto first = run.curve.end() - 1;
  while (first != run.curve.begin() && is_within(point.targets, columns, *(first - 1))) --first;
  return *first;
}

}  // namespace

std::optional<double> Outcome::of(const RunResult& run, const PointFacts& point) const {
  if (kind == Kind::kRate) return point.has_rate() ? run.rate : std::nullopt;
  const Sample& last = run.curve.back();
  if (kind == Kind::kFinal && !column.is_cost())
    return ranked_value(column, last, run.ending == Ending::kDivergence, point.rules);
  const bool has_gone_on = kind == Kind::kToTarget && point.timeline.changes_costs;
  const double value = kind == Kind::kBusy
                           ? run.counters.busy
                           : column.of(has_gone_on ? within_target_from(run, point) : last);
  if (std::isnan(value) || (kind == Kind::kToTarget && !point.has_target())) return std::nullopt;
  return kind == Kind::kToTarget && !is_target(run.ending) ? kInfinity : value;
}

std::vector<Outcome> outcomes_of(const Columns& columns) {
  using Group = Column::Group;
  using enum Outcome::Kind;
  std::vector<Outcome> outcomes;
  for (const Group group : {Group::kFirst, Group::kLoad, Group::kOnRequest}) {
    for (const Column& column : columns) {
      if (column.group == group && column.is_cost())
        outcomes.push_back({column.name + "_to_error", kToTarget, column});
    }
    if (group == Group::kFirst) outcomes.push_back({"rate", kRate, {.better = Better::kHigher}});
    for (const Column& column : columns) {
      if (column.group == group) outcomes.push_back({column.name, kFinal, column});
    }
    if (group == Group::kLoad) outcomes.push_back({"busy", kBusy, {.group = group}});
  }
  return outcomes;
}

std::vector<std::string> outcome_names(const Columns& measures) {
  std::vector<std::string> names;
  for (const Outcome& outcome : outcomes_of(columns_with(measures))) names.push_back(outcome.name);
  return names;
}

double ranked_value(const Column& measure, const Sample& sample, bool has_diverged,
                    const Rules& rules) {
  const double value = measure.of(sample);
  if (!has_diverged && !std::isnan(value)) return value;
  return rules.ranks_by_direction ? worst_value(measure.better) : kInfinity;
}

}  // namespace gossipsim
