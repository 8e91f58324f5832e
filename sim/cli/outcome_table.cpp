#include "sim/cli/outcome_table.hpp"

#include <set>

#include <fmt/format.h>

#include "core/text/tokens.hpp"
#include "sim/cli/console.hpp"
#include "sim/scenario/run_rules.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostRows = 100;

std::string cell_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : fmt::format("{}", value.get<double>());
}

std::string explain(const std::string& ending, const Json& stop, const Json& algorithm) {
  if (ending == "divergence") return "diverged";
  if (ending == "idle") return "nothing left to happen";
  if (ending == "memory") return "memory limit";
  if (ending == "event_cap" && algorithm["networked"] == false)
    return fmt::format("cap of {} passes", kPassCap);
  const std::string limit = cell_text(stop[ending]);
  if (ending == "event_cap") return fmt::format("cap of {} events", limit);
  if (ending == "error") return "reached error " + limit;
  if (ending == "relative_change") return "reached relative change " + limit;
  return ending == "time" ? "time limit " + limit : fmt::format("limit of {} {}", limit, ending);
}

std::string reasons(const Json& point, const Json& algorithm) {
  std::uint64_t runs = 0;
  for (const Json& count : algorithm["stopped_by"]) runs += count.get<std::uint64_t>();
  std::vector<std::string> parts;
  for (const auto& ending : algorithm["stopped_by"].items()) {
    parts.push_back(explain(ending.key(), point["stop"], algorithm));
    if (runs > 1) parts.back() += fmt::format(" ({} of {})", ending.value().dump(), runs);
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string median_text(const Json& algorithm, const std::string& column) {
  const Json& medians = algorithm["median"];
  if (!medians.contains(column)) return "-";
  const double value = medians[column].is_null() ? kInfinity : medians[column].get<double>();
  if (column == "updates" || column == "messages") return fmt::format("{:.0f}", value);
  return column == "error" || column == "consensus" || column.ends_with("gap")
             ? fmt::format("{:.2e}", value)
             : fmt::format("{:.6g}", value);
}

// Those that are not empty or zero in every row.
std::vector<std::string> telling_columns(const Json& summary) {
  std::vector<std::string> columns{"time", "updates", "messages", "error", "consensus", "gap"};
  for (const Json& measure : summary["measures"]) columns.push_back(measure);
  std::erase_if(columns, [&](const std::string& column) {
    for (const Json& point : summary["points"]) {
      for (const Json& algorithm : point["algorithms"]) {
        const bool is_of_networks = column == "messages" || column == "consensus";
        if (algorithm["median"].contains(column) &&
            (!is_of_networks || algorithm["networked"] == true))
          return false;
      }
    }
    return true;
  });
  return columns;
}

}  // namespace

void print_outcomes(const Json& summary) {
  const std::vector<std::string> columns = telling_columns(summary);
  std::vector<std::vector<std::string>> rows{summary["swept"].get<std::vector<std::string>>()};
  rows[0].emplace_back("algorithm");
  const std::string alignment =
      std::string(rows[0].size(), '<') + std::string(columns.size(), '>') + '<';
  rows[0].insert(rows[0].end(), columns.begin(), columns.end());
  rows[0].emplace_back("why it stopped");
  for (const Json& point : summary["points"]) {
    for (const Json& algorithm : point["algorithms"]) {
      if (algorithm["stopped_by"].empty()) continue;
      std::vector<std::string>& row = rows.emplace_back();
      for (const Json& value : point["values"]) row.push_back(cell_text(value));
      row.push_back(algorithm["label"]);
      for (const std::string& column : columns) row.push_back(median_text(algorithm, column));
      row.push_back(reasons(point, algorithm));
    }
  }
  const std::size_t total = rows.size() - 1;
  rows.resize(std::min(total, kMostRows) + 1);
  print_table(rows, alignment);
  if (total > kMostRows) fmt::print("statistics.csv has all {} rows.\n", total);
  if (summary["replications"] > 1)
    fmt::print("Medians over the replications, at the end of each run.\n");
}

void warn_of_cut_runs(const Json& summary) {
  std::set<std::string> warnings;
  for (const Json& point : summary["points"]) {
    for (const Json& algorithm : point["algorithms"]) {
      const std::string label = quote(algorithm["label"].get<std::string>());
      if (algorithm["stopped_by"].contains("memory")) {
        warnings.insert(
            fmt::format("{} was stopped because its messages in flight outgrew {} MB of memory; "
                        "shorten the delay or raise stop.memory",
                        label, cell_text(point["stop"]["memory"])));
      }
      if (algorithm.contains("unconfirmed")) {
        warnings.insert(fmt::format(
            "some runs of {} were within stop.error when a limit ended them, before it was seen to "
            "hold; they count as not reached, so raise the limit",
            label));
      }
      if (algorithm["stopped_by"].contains("event_cap")) {
        warnings.insert(fmt::format("{} was stopped at the {}; set stop.time to run longer", label,
                                    explain("event_cap", point["stop"], algorithm)));
      }
    }
  }
  for (const std::string& warning : warnings) print_diagnostic("warning: ", warning);
}

}  // namespace gossipsim
