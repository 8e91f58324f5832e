#include "sim/storage/result_files.hpp"

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "sim/storage/activation_table.hpp"
#include "sim/storage/csv.hpp"
#include "sim/storage/expected_table.hpp"
#include "sim/storage/run_tables.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/tuning_table.hpp"

namespace gossipsim {
namespace {

std::string number_cell(std::optional<double> value) {
  return value && !std::isnan(*value) ? fmt::format(",{}", *value) : ",";
}

std::string statistics_columns(const Plan& plan) {
  std::string columns = case_columns(plan);
  for (const char* name : GraphFacts::kStatistics) columns += fmt::format(",{}", name);
  columns += ",runs,reached,censored,diverged";
  for (const std::string& name : outcome_names(plan.measures)) {
    for (const char* ending : {"", "_low", "_high"}) columns += "," + csv_text(name + ending);
  }
  return columns + ",gossip_connectivity,expected_rate\n";
}

std::string statistics_row(const Plan& plan, const RunId& id, const Statistics& statistics) {
  std::string row = case_cells(plan, id);
  for (const auto& value : plan.points[id.point].graph.statistics()) row += number_cell(value);
  row += fmt::format(",{},{},{},{}", statistics.runs(), statistics.runs_with("reached"),
                     statistics.censored, statistics.runs_with("diverged"));
  for (const std::string& name : outcome_names(plan.measures)) {
    const Estimate* known = statistics.find(name);
    row += known == nullptr
               ? ",,,"
               : number_cell(known->median) + number_cell(known->low) + number_cell(known->high);
  }
  const PointFacts& point = plan.points[id.point];
  return row + number_cell(point.graph.gossip_connectivity) +
         number_cell(point.algorithms[id.algorithm].expected_rate) + "\n";
}

std::string band_columns(const Plan& plan) {
  std::string columns = case_columns(plan) + ",time,updates";
  for (const char* name : Band::kColumns)
    columns += fmt::format(",{0}_q10,{0}_median,{0}_q90,{0}_mean", name);
  return columns + "\n";
}

std::string band_cells(const PointFacts& point, const Band& band) {
  std::string cells = point.samples_by_updates() ? fmt::format(",,{:.0f}", band.place)
                                                 : fmt::format(",{},", band.place);
  for (std::size_t j = 0; j < band.spreads.size(); ++j) {
    const Band::Spread& spread = band.spreads[j];
    const bool is_known = point.optimum || Band::kColumns[j] == std::string_view("consensus");
    cells += is_known
                 ? fmt::format(",{},{},{},{}", spread.q10, spread.median, spread.q90, spread.mean)
                 : ",,,,";
  }
  return cells + "\n";
}

Summary write_all(const SavedPlan& saved, RunStore& runs, JournalReader* traces,
                  const Destination& destination) {
  const Plan& plan = saved.plan;
  RunTables tables(plan, traces, destination);
  OutputFile statistics = destination.open("statistics.csv");
  OutputFile quantiles = destination.open("quantiles.csv");
  statistics.write(statistics_columns(plan));
  quantiles.write(band_columns(plan));
  const auto write_case = [&](const RunId& id, const Statistics& own,
                              const std::vector<Band>& bands) {
    statistics.write(statistics_row(plan, id, own));
    const std::string cells = case_cells(plan, id);
    for (const Band& band : bands) quantiles.write(cells + band_cells(plan.points[id.point], band));
  };
  Summary summary =
      summarize(plan, runs, {[&](const RunResult& run) { tables.add(run); }, write_case});
  tables.close();
  statistics.close();
  quantiles.close();

  if (const std::string table = expected_table(plan); !table.empty())
    destination.write("expected.csv", table);
  if (plan.is_tuned()) destination.write("tuning.csv", tuning_table(plan));
  if (plan.has_activation()) destination.write("activation.csv", activation_table(plan));
  destination.write("scenario.yaml", plan.scenario);
  Json json = summary_to_json(summary);
  if (saved.shard.count > 1) json["shard"] = {saved.shard.index, saved.shard.count};
  destination.write("summary.json", json_text(json));
  return summary;
}

}  // namespace

Summary write_result_files(const SavedPlan& saved, JournalReader& journal,
                           const std::filesystem::path& folder) {
  return write_all(saved, journal, saved.trace ? &journal : nullptr, Destination(folder));
}

Summary write_result_files(const Plan& plan, RunStore& runs, FileSet& files) {
  return write_all({plan}, runs, nullptr, Destination(files));
}

}  // namespace gossipsim
