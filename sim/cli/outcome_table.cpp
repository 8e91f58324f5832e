#include "sim/cli/outcome_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "sim/cli/console.hpp"
#include "sim/results/outcomes.hpp"
#include "sim/study/endings.hpp"
#include "sim/study/tuner.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostRows = 100;

std::string reasons(const Case& own) {
  const std::uint64_t runs = own.statistics.runs();
  std::vector<std::string> parts;
  for (const auto& [ending, count] : own.statistics.endings) {
    parts.push_back(explain(ending, own));
    if (runs > 1) parts.back() += fmt::format(" ({} of {})", count, runs);
  }
  return joined_text(parts, ", ");
}

std::string number_text(double value, const Outcome& outcome) {
  const Column& column = outcome.column;
  if (column.is_whole) return fmt::format("{:.0f}", value);
  if (outcome.kind == Outcome::Kind::kBusy) return fmt::format("{:.3g}", value);
  return column.kind == Column::Kind::kVanishing ? fmt::format("{:.2e}", value)
                                                 : fmt::format("{:.6g}", value);
}

std::string median_text(const Statistics& statistics, const Outcome& outcome) {
  const Estimate* estimate = statistics.find(outcome.name);
  return estimate != nullptr ? number_text(estimate->median, outcome) : "-";
}

std::string interval_text(const Statistics& statistics, const Outcome& outcome) {
  if (statistics.are_identical) return "identical runs";
  const Estimate* estimate = statistics.find(outcome.name);
  if (estimate == nullptr || std::isnan(estimate->low)) return "-";
  return fmt::format("[{}, {}]", number_text(estimate->low, outcome),
                     number_text(estimate->high, outcome));
}

bool is_aimed_at(const Column& measure, const PointFacts& point) {
  const Node* bounds = point.stop.find("target");
  return measure.name == point.final_measure() || (bounds != nullptr && bounds->has(measure.name));
}

// With a target, what a run had spent at its end would flatter those that failed early.
bool is_telling(const Outcome& outcome, const Case& own) {
  const Estimate* estimate = own.statistics.find(outcome.name);
  const Column& column = outcome.column;
  const bool is_of_networks = column.name == "messages" || column.name == "consensus";
  if (estimate == nullptr || outcome.kind == Outcome::Kind::kRate ||
      (is_of_networks && !own.algorithm.networked))
    return false;
  if (outcome.name == own.point.main_outcome()) return true;
  if (outcome.kind == Outcome::Kind::kBusy) return estimate->median > 0;
  if (!column.is_cost())
    return !own.point.has_target() || column.is_added() || column.name == "error" ||
           is_aimed_at(column, own.point);
  return (outcome.kind == Outcome::Kind::kToTarget) == own.point.has_target() &&
         (column.group == Column::Group::kFirst || own.point.stop.has(column.name));
}

// The main outcome comes first.
std::vector<Outcome> shown_outcomes(const Plan& plan, const std::vector<Case>& cases) {
  const auto with_target = std::ranges::find_if(plan.points, &PointFacts::has_target);
  const std::string main =
      (with_target != plan.points.end() ? *with_target : plan.points[0]).main_outcome();
  std::vector<Outcome> shown;
  for (const Outcome& outcome : outcomes_of(columns_with(plan.measures))) {
    if (outcome.name == main) {
      shown.insert(shown.begin(), outcome);
    } else if (std::ranges::any_of(cases, std::bind_front(is_telling, std::cref(outcome)))) {
      shown.push_back(outcome);
    }
  }
  return shown;
}

}  // namespace

void print_outcomes(const Summary& summary) {
  const std::vector<Case> cases = cases_of(summary);
  const std::vector<Outcome> outcomes = shown_outcomes(summary.plan, cases);
  const bool has_spread =
      std::ranges::any_of(cases, [](const Case& own) { return own.statistics.runs() > 1; });
  std::vector<std::string> header = summary.plan.swept;
  header.emplace_back("algorithm");
  std::string alignment(header.size(), '<');
  for (const Outcome& outcome : outcomes) {
    header.push_back(outcome.name);
    if (&outcome != outcomes.data()) continue;
    if (has_spread) header.emplace_back("95% interval");
    header.emplace_back("failed");
  }
  alignment.resize(header.size(), '>');
  const bool is_tuned = summary.plan.is_tuned();
  if (is_tuned) header.emplace_back("tuned to");
  header.emplace_back("why it stopped");
  alignment.resize(header.size(), '<');
  std::vector<std::vector<std::string>> rows{header};
  for (const Case& own : cases) {
    const Statistics& statistics = own.statistics;
    if (statistics.runs() == 0) continue;
    std::vector<std::string>& row = rows.emplace_back();
    for (const Node& value : own.point.values) row.push_back(cell_text(value));
    row.push_back(own.algorithm.label);
    for (const Outcome& outcome : outcomes) {
      row.push_back(median_text(statistics, outcome));
      if (&outcome != outcomes.data()) continue;
      if (has_spread) row.push_back(interval_text(statistics, outcome));
      row.push_back(fmt::format("{} of {}", statistics.failed(), statistics.runs()));
    }
    if (is_tuned) row.push_back(own.algorithm.tuning ? chosen_text(*own.algorithm.tuning) : "-");
    row.push_back(reasons(own));
  }
  const std::size_t total = rows.size() - 1;
  rows.resize(std::min(total, kMostRows) + 1);
  print_table(rows, alignment);
  if (total > kMostRows) fmt::print("statistics.csv has all {} rows.\n", total);
  if (!has_spread) return;
  fmt::print(
      "Medians over the replications, in which a run that {} ranks worst. An interval needs {} "
      "runs.\n",
      outcomes[0].kind == Outcome::Kind::kToTarget ? "missed the target" : "diverged",
      kLeastRunsForInterval);
}

}  // namespace gossipsim
