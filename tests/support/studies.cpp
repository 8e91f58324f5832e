#include "tests/support/studies.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <optional>
#include <set>
#include <sstream>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "sim/parallel/threads.hpp"
#include "sim/storage/csv.hpp"
#include "sim/storage/merge.hpp"
#include "sim/storage/result_files.hpp"
#include "sim/storage/study_folder.hpp"
#include "sim/storage/summary_json.hpp"
#include "sim/storage/trace_file.hpp"
#include "sim/study/in_memory.hpp"
#include "sim/study/warnings.hpp"
#include "tests/support/scenario_text.hpp"

namespace gossipsim::testing {
namespace {

Sweep sweep_of(const std::string& scenario, const Sets& sets) {
  Remarks remarks;
  return {parse_scenario({"scenario", scenario}, sets, remarks), built_in_catalog(),
          ScenarioPlace::of(GOSSIPSIM_SOURCE_DIR "/scenario")};
}

std::string lines_of(const Texts& texts) {
  std::string lines;
  for (const std::string& text : texts) lines += text + "\n";
  return lines;
}

std::string said_of(const Plan& plan) {
  return lines_of(plan.remarks.notes) + lines_of(plan.remarks.warnings);
}

std::string said_of(const Summary& summary) {
  return said_of(summary.plan) + lines_of(warnings_of(summary));
}

// The header comes first. A quoted cell may hold line ends.
std::vector<Texts> records_of(const std::string& csv) {
  std::vector<Texts> records;
  bool is_quoted = false;
  for (std::size_t begin = 0, end = 0; end < csv.size(); ++end) {
    if (csv[end] == '"') is_quoted = !is_quoted;
    if (csv[end] != '\n' || is_quoted) continue;
    records.push_back(csv_cells(csv.substr(begin, end - begin)));
    begin = end + 1;
  }
  return records;
}

// Unlike std::stod, it takes subnormal numbers.
double number_in(const std::string& text) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0') throw std::invalid_argument("not a number: " + text);
  return number;
}

const Numbers& not_empty(const Numbers& values) {
  if (values.empty()) throw std::invalid_argument("there are no numbers");
  return values;
}

void work_off(Study& study, SearchList& searches, RunSource& runs, const Workers& workers,
              const std::function<void()>& on_tuned) {
  work_through(study, {searches, runs, study.plan().order().runs(), on_tuned}, workers,
               [](double /*share*/) {});
}

}  // namespace

Files Results::data() const {
  Files same = files;
  same.erase("timing.csv");
  return same;
}

Texts Results::header(const std::string& name) const {
  return records_of(files.at(name + ".csv")).at(0);
}

Rows Results::table(const std::string& name, const Row& where) const {
  const std::vector<Texts> records = records_of(files.at(name + ".csv"));
  Rows rows;
  for (std::size_t i = 1; i < records.size(); ++i) {
    Row row;
    for (std::size_t j = 0; j < records[0].size(); ++j) row[records[0][j]] = records[i].at(j);
    const auto has = [&row](const auto& wanted) { return row.at(wanted.first) == wanted.second; };
    if (std::all_of(where.begin(), where.end(), has)) rows.push_back(std::move(row));
  }
  return rows;
}

Texts Results::cells(const std::string& name, const std::string& column, const Row& where) const {
  Texts found;
  for (const Row& row : table(name, where)) found.push_back(row.at(column));
  return found;
}

Numbers Results::column(const std::string& name, const std::string& column,
                        const Row& where) const {
  Numbers found;
  for (const std::string& text : cells(name, column, where)) found.push_back(number_in(text));
  return found;
}

std::string Results::cell(const std::string& name, const std::string& column,
                          const Row& where) const {
  const Texts found = cells(name, column, where);
  if (found.size() != 1) throw std::logic_error(fmt::format("{} rows in {}", found.size(), name));
  return found[0];
}

double Results::value(const std::string& name, const std::string& column, const Row& where) const {
  return number_in(cell(name, column, where));
}

std::string Results::summary(const std::string& pointer) const {
  const Json found = Json::parse(files.at("summary.json")).at(Json::json_pointer(pointer));
  return found.is_string() ? found.get<std::string>() : compact_json(found);
}

double Results::parameter(const std::string& key, std::size_t point) const {
  return number_in(summary(fmt::format("/points/{}/algorithms/0/parameters/{}", point, key)));
}

Results run(const std::string& scenario, const Sets& sets, std::size_t threads) {
  Study study(sweep_of(scenario, sets), Depth::kRun);
  SearchList searches(study.plan());
  KeptRuns runs(study.plan().order());
  work_off(study, searches, runs, on_threads(threads), {});
  Results results;
  results.said = said_of(write_result_files(study.plan(), runs, results.files));
  return results;
}

Results check(const std::string& scenario, const Sets& sets) {
  const Study study(sweep_of(scenario, sets), Depth::kCheck);
  return {{{"summary.json", json_text(plan_to_json(study.plan()))}}, said_of(study.plan())};
}

std::string refusal(const std::string& scenario, const Sets& sets) {
  try {
    const Study study(sweep_of(scenario, sets), Depth::kRun);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

Results run_in(const std::filesystem::path& folder, const std::string& scenario, const Sets& sets,
               const FolderOptions& options) {
  Study study(sweep_of(scenario, sets), Depth::kRun,
              options.resume ? begun_plan(folder, built_in_catalog()) : std::nullopt);
  SavedPlan wanted{
      study.plan(), options.trace, {options.shard, std::max<std::uint64_t>(options.shards, 1)}};
  StudyFolder store(wanted, folder, options.resume, built_in_catalog());
  std::string said = options.resume ? store.state() + "\n" : "";
  Workers workers;
  if (options.trace) workers.open_trace = trace_files_in(ResultsFolder::unfinished_in(folder));
  work_off(study, store.searches(), store, workers, [&] {
    wanted.plan = study.plan();
    store.save_choices();
  });
  said += said_of(store.publish(options.shards > 0));
  return {results_in(folder).files, said};
}

Results merge(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& out) {
  const std::string said = said_of(merge_shards(shards, out, false, built_in_catalog()));
  return {results_in(out).files, said};
}

Results results_in(const std::filesystem::path& folder) {
  Results results;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.is_regular_file()) results.files[entry.path().filename()] = read_file(entry);
  }
  return results;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

void write_file(const std::filesystem::path& path, const std::string& content) {
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << content;
}

void edit_plan(const std::filesystem::path& path, const std::string& key, double value) {
  Json plan = read_json(path);
  plan.at(Json::json_pointer("/summary/points/0/algorithms/0/parameters/" + key)) = value;
  write_file(path, json_text(plan));
}

std::string written(double value) { return fmt::format("{}", value); }

std::string written(const Numbers& values) {
  std::string list;
  for (const double value : values) list += (list.empty() ? "" : ", ") + written(value);
  return "[" + list + "]";
}

double least(const Numbers& values) { return std::ranges::min(not_empty(values)); }

double most(const Numbers& values) { return std::ranges::max(not_empty(values)); }

std::size_t distinct(const Texts& texts) { return std::set(texts.begin(), texts.end()).size(); }

}  // namespace gossipsim::testing
