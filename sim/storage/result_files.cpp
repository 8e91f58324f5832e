#include "sim/storage/result_files.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "sim/results/outcomes.hpp"
#include "sim/storage/activation_table.hpp"
#include "sim/storage/expected_table.hpp"
#include "sim/storage/run_tables.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/tuning_table.hpp"

namespace gossipsim {
namespace {

std::string number_cell(std::optional<double> value) {
  return value && !std::isnan(*value) ? fmt::format(",{}", *value) : ",";
}

// The outcomes of measures on request come last, after the cells `of_theory`.
std::string outcome_cells(const Plan& plan, const std::string& of_theory, auto cells_of) {
  std::string early;
  std::string late;
  for (const Outcome& outcome : outcomes_of(columns_with(plan.measures)))
    (outcome.column.group == Column::Group::kOnRequest ? late : early) += cells_of(outcome.name);
  return early + of_theory + late + "\n";
}

std::string statistics_columns(const Plan& plan) {
  std::string columns = case_columns(plan);
  for (const char* name : GraphFacts::kStatistics) columns += fmt::format(",{}", name);
  return columns + ",runs,reached,censored,diverged" +
         outcome_cells(plan, ",gossip_connectivity,expected_rate", [](const std::string& name) {
           return fmt::format(",{0},{0}_low,{0}_high", name);
         });
}

std::string statistics_row(const Plan& plan, const RunId& id, const Statistics& statistics) {
  const PointFacts& point = plan.points[id.point];
  std::string row = case_cells(plan, id);
  for (const auto& value : point.graph.statistics()) row += number_cell(value);
  row += fmt::format(",{},{},{},{}", statistics.runs(), statistics.reached, statistics.censored,
                     statistics.diverged());
  const std::string of_theory = number_cell(point.graph.gossip_connectivity) +
                                number_cell(point.algorithms[id.algorithm].expected_rate);
  return row + outcome_cells(plan, of_theory, [&statistics](const std::string& name) {
           const Estimate* known = statistics.find(name);
           return known == nullptr ? ",,,"
                                   : number_cell(known->median) + number_cell(known->low) +
                                         number_cell(known->high);
         });
}

std::string band_columns(const Plan& plan) {
  std::string columns = case_columns(plan) + ",time,updates";
  for (const Column& column : banded_columns(columns_with(plan.measures)))
    columns += fmt::format(",{0}_q10,{0}_median,{0}_q90,{0}_mean", column.name);
  return columns + "\n";
}

void write_bands(const Plan& plan, const RunId& id, const std::vector<Band>& bands,
                 OutputFile& file) {
  const PointFacts& point = plan.points[id.point];
  const Columns own = banded_columns(point.columns());
  std::vector<std::size_t> places;
  for (const Column& column : banded_columns(columns_with(plan.measures)))
    places.push_back(std::ranges::find(own, column.name, &Column::name) - own.begin());
  const std::string cells = case_cells(plan, id);
  for (const Band& band : bands) {
    std::string row = cells + (point.samples_by_updates() ? fmt::format(",,{:.0f}", band.place)
                                                          : fmt::format(",{},", band.place));
    for (const std::size_t place : places) {
      if (place == own.size()) {
        row += ",,,,";
        continue;
      }
      const Band::Spread& spread = band.spreads[place];
      row += fmt::format(",{},{},{},{}", spread.q10, spread.median, spread.q90, spread.mean);
    }
    file.write(row += '\n');
  }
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
    write_bands(plan, id, bands, quantiles);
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
