#include "sim/cli/outcome_table.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "sim/cli/console.hpp"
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

std::string median_text(const Statistics& statistics, const std::string& column) {
  const Estimate* estimate = statistics.find(column);
  if (estimate == nullptr) return "-";
  if (column == "busy") return fmt::format("{:.3g}", estimate->median);
  if (column == "updates" || column == "messages" || column == "bits")
    return fmt::format("{:.0f}", estimate->median);
  return column == "error" || column == "consensus" || column.ends_with("gap")
             ? fmt::format("{:.2e}", estimate->median)
             : fmt::format("{:.6g}", estimate->median);
}

// Those that are not empty or zero in every row.
std::vector<std::string> telling_columns(const Plan& plan, const std::vector<Case>& cases) {
  std::vector<std::string> columns{"time", "updates", "messages", "error", "consensus", "gap"};
  columns.insert(columns.end(), plan.measures.begin(), plan.measures.end());
  for (const char* budget : {"bits", "passes"}) {
    if (std::ranges::any_of(cases, [&](const Case& own) { return own.point.stop.has(budget); }))
      columns.emplace_back(budget);
  }
  const auto was_busy = [](const Case& own) {
    const Estimate* busy = own.statistics.find("busy");
    return busy != nullptr && busy->median > 0;
  };
  if (std::ranges::any_of(cases, was_busy)) columns.emplace_back("busy");
  std::erase_if(columns, [&](const std::string& column) {
    const bool is_of_networks = column == "messages" || column == "consensus";
    return std::ranges::none_of(cases, [&](const Case& own) {
      return own.statistics.find(column) != nullptr && (!is_of_networks || own.algorithm.networked);
    });
  });
  return columns;
}

}  // namespace

void print_outcomes(const Summary& summary) {
  const std::vector<Case> cases = cases_of(summary);
  const std::vector<std::string> columns = telling_columns(summary.plan, cases);
  std::vector<std::vector<std::string>> rows{summary.plan.swept};
  rows[0].emplace_back("algorithm");
  const std::string alignment =
      std::string(rows[0].size(), '<') + std::string(columns.size(), '>') + "<<";
  rows[0].insert(rows[0].end(), columns.begin(), columns.end());
  const bool is_tuned = summary.plan.is_tuned();
  if (is_tuned) rows[0].emplace_back("tuned to");
  rows[0].emplace_back("why it stopped");
  for (const Case& own : cases) {
    if (own.statistics.runs() == 0) continue;
    std::vector<std::string>& row = rows.emplace_back();
    for (const Node& value : own.point.values) row.push_back(cell_text(value));
    row.push_back(own.algorithm.label);
    for (const std::string& column : columns) row.push_back(median_text(own.statistics, column));
    if (is_tuned) row.push_back(own.algorithm.tuning ? chosen_text(*own.algorithm.tuning) : "-");
    row.push_back(reasons(own));
  }
  const std::size_t total = rows.size() - 1;
  rows.resize(std::min(total, kMostRows) + 1);
  print_table(rows, alignment);
  if (total > kMostRows) fmt::print("statistics.csv has all {} rows.\n", total);
  if (summary.plan.points[0].replications > 1)
    fmt::print("Medians over the replications, at the end of each run.\n");
}

}  // namespace gossipsim
