#include "sim/results/result_files.hpp"

#include <cmath>

#include <fmt/core.h>

#include "sim/results/csv.hpp"
#include "sim/results/curve_bands.hpp"
#include "sim/results/outcome.hpp"
#include "sim/results/run_tables.hpp"

namespace gossipsim {
namespace {

std::string number_cell(const Json& value) {
  if (!value.is_number() || std::isnan(value.get<double>())) return ",";
  return fmt::format(",{}", value.get<double>());
}

std::string statistics_columns(const Json& summary) {
  std::string columns = point_columns(summary) + ",algorithm";
  for (const char* name : kGraphStatistics) columns += fmt::format(",{}", name);
  columns += ",runs,reached,censored,diverged";
  for (const std::string& name : outcome_names(summary.at("measures")))
    columns += fmt::format(",{0},{0}_low,{0}_high", name);
  return columns + "\n";
}

std::string statistics_cells(const Json& summary, const Json& point, const Json& algorithm,
                             std::size_t runs) {
  std::string cells;
  for (const char* name : kGraphStatistics)
    cells += number_cell(point.at("graph").value(name, Json()));
  cells += fmt::format(",{},{},{},{}", runs, algorithm["runs"]["reached"].dump(),
                       algorithm["censored"].dump(), algorithm["runs"]["diverged"].dump());
  for (const std::string& name : outcome_names(summary.at("measures"))) {
    const Json interval = algorithm["interval"].value(name, Json::array({nullptr, nullptr}));
    cells += number_cell(algorithm["median"].value(name, Json())) + number_cell(interval[0]) +
             number_cell(interval[1]);
  }
  return cells;
}

class ResultWriter {
 public:
  ResultWriter(const Plan& plan, JournalReader& journal, const std::filesystem::path& folder)
      : summary_(plan.summary),
        order_(plan.order()),
        journal_(journal),
        tables_(plan, folder),
        statistics_(folder / "statistics.csv"),
        bands_(folder / "quantiles.csv") {
    statistics_.write(statistics_columns(summary_));
    bands_.write(fmt::format("{},algorithm,{}\n", point_columns(summary_), CurveBands::columns()));
  }

  void add(Json& point, const PointLayout& layout, RunId id) {
    Json& algorithm = point.at("algorithms").at(id.algorithm);
    const std::string label = csv_text(algorithm.at("label").get<std::string>());
    const std::uint64_t first = order_.index(id);
    const std::uint64_t end = first + point.at("replications").get<std::uint64_t>();
    Outcome outcome(layout, summary_.at("measures"));
    CurveBands bands(layout);
    std::size_t runs = 0;
    for (std::uint64_t index = first; index < end; ++index) {
      if (!journal_.has(index)) continue;
      const RunResult run = journal_.read(index);
      tables_.add(run, layout, label, journal_);
      outcome.add(run);
      bands.survey(run);
      ++runs;
    }
    for (std::uint64_t index = first; index < end; ++index) {
      if (journal_.has(index)) bands.add(journal_.read(index));
    }
    outcome.describe(algorithm);
    const std::string cells = fmt::format("{}{},{}", id.point, layout.swept_cells, label);
    statistics_.write(cells + statistics_cells(summary_, point, algorithm, runs) + "\n");
    bands.write(cells, bands_);
  }

  void close() {
    tables_.close();
    statistics_.close();
    bands_.close();
  }

 private:
  const Json& summary_;
  RunOrder order_;
  JournalReader& journal_;
  RunTables tables_;
  OutputFile statistics_;
  OutputFile bands_;
};

}  // namespace

Json write_result_files(const Plan& plan, JournalReader& journal,
                        const std::filesystem::path& folder) {
  Json summary = plan.summary;
  summary["format"] = kResultsFormat;  // The plan may be an older one.
  summary["complete"] = journal.found() == plan.order().runs();
  if (plan.shard.count > 1) summary["shard"] = {plan.shard.index, plan.shard.count};
  ResultWriter writer(plan, journal, folder);
  for (std::uint32_t index = 0; index < summary.at("points").size(); ++index) {
    Json& point = summary["points"][index];
    const PointLayout layout(plan.summary, point);
    for (std::uint32_t algorithm = 0; algorithm < point.at("algorithms").size(); ++algorithm)
      writer.add(point, layout, {index, algorithm, 0});
  }
  writer.close();
  if (!plan.expected.empty()) write_file(folder / "expected.csv", plan.expected);
  write_file(folder / "scenario.yaml", plan.scenario);
  write_file(folder / "summary.json", json_text(summary));
  return summary;
}

}  // namespace gossipsim
