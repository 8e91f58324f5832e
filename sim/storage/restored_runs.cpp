#include "sim/storage/restored_runs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"
#include "sim/results/rate.hpp"
#include "sim/storage/csv.hpp"
#include "sim/storage/run_record.hpp"
#include "sim/storage/run_tables.hpp"
#include "sim/storage/trace_file.hpp"

namespace gossipsim {
namespace {

// One of our own tables, whose rows come in the order of the runs and start with their run's name.
class WrittenTable {
 public:
  explicit WrittenTable(std::filesystem::path path)
      : path_(std::move(path)), stream_(path_, std::ios::binary) {
    advance();
    const std::vector<std::string> header = csv_cells(ahead_);
    // From the right, since a swept key may share a column's name.
    for (std::size_t k = 0; k < header.size(); ++k) columns_[header[k]] = k;
    advance();
  }

  bool take_row_of(const std::string& run) {
    if (!ahead_.starts_with(run)) return false;
    row_ = ahead_;
    cells_ = csv_cells(row_);
    advance();
    return true;
  }

  const std::string& row() const { return row_; }
  bool has(const std::string& column) const { return columns_.contains(column); }

  const std::string& text(const std::string& column) const {
    require(has(column) && columns_.at(column) < cells_.size());
    return cells_[columns_.at(column)];
  }

  // An empty cell is one that does not apply.
  double number(const std::string& column) const {
    const std::string& cell = text(column);
    if (cell.empty() || cell.ends_with("nan"))
      return std::copysign(std::nan(""), cell == "-nan" ? -1 : 1);
    if (cell.ends_with("inf")) return cell == "inf" ? kInfinity : -kInfinity;
    const std::optional<double> value = parse_number(cell);
    require(value.has_value());
    return value.value_or(0);
  }

  std::uint64_t count(const std::string& column) const {
    const std::int64_t value = parse_integer(text(column)).value_or(-1);
    require(value >= 0);
    return value;
  }

  void append_x(std::size_t dimension, std::vector<double>& states) const {
    for (std::size_t j = 1; j <= dimension; ++j) states.push_back(number(fmt::format("x{}", j)));
  }

  void require(bool holds) const {
    if (holds) return;
    throw InputError(path_.string() +
                     ": missing, or not as gossipsim wrote it, so its runs cannot be used; start "
                     "afresh without --resume");
  }
  void require_end() const { require(ahead_.empty()); }

 private:
  // A line break inside quotes does not end a row.
  void advance() {
    ahead_.clear();
    for (std::string line; std::getline(stream_, line); ahead_ += '\n') {
      ahead_ += line;
      if (std::ranges::count(ahead_, '"') % 2 == 0) return;
    }
  }

  std::filesystem::path path_;
  std::ifstream stream_;
  std::map<std::string, std::size_t> columns_;
  std::string ahead_;
  std::string row_;
  std::vector<std::string> cells_;
};

class Restorer {
 public:
  Restorer(const SavedResults& results, const std::filesystem::path& folder)
      : plan_(results.saved.plan),
        runs_(folder / "runs.csv"),
        curves_(folder / "curves.csv"),
        timing_(folder / "timing.csv"),
        states_(folder / "states.csv"),
        trajectories_(folder / "trajectories.csv"),
        events_(folder / "events.csv") {}

  // Nothing if a shard or a partial merge lacks that run.
  std::optional<RunResult> read(const RunId& id) {
    const PointFacts& point = plan_.points[id.point];
    const std::string full_name = fmt::format("{},{},", case_cells(plan_, id), id.replication);
    name_ = run_cells(plan_, id) + ",";
    if (!runs_.take_row_of(full_name)) return std::nullopt;
    const std::optional<Ending> ending = ending_named(runs_.text("stopped_by"));
    runs_.require(ending.has_value());
    RunResult run{.id = id,
                  .ending = ending.value_or(Ending::kTime),
                  .counters = counters(),
                  .measure_names = column_names(point.measures)};
    const Columns columns = point.columns();
    while (curves_.take_row_of(full_name)) run.curve.push_back(sample(columns));
    curves_.require(!run.curve.empty() && run.curve.back().time == runs_.number("time"));
    if (!runs_.has("rate")) {
      run.rate = release_1_rate(run);
    } else if (!runs_.text("rate").empty()) {
      run.rate = runs_.number("rate");
    }
    while (states_.take_row_of(name_)) {
      run.agent_ids.push_back(states_.text("agent"));
      states_.append_x(point.dimension, run.states);
      if (point.has(Column::Needs::kDispatch)) run.outputs.push_back(states_.number("output"));
    }
    states_.require(run.states.empty() != point.keeps_states());
    for (Sample& sample : run.curve) {
      while (point.keeps_trajectories() && sample.states.size() < run.states.size()) {
        trajectories_.require(trajectories_.take_row_of(name_) &&
                              trajectories_.number("time") == sample.time);
        trajectories_.append_x(point.dimension, sample.states);
      }
    }
    return run;
  }

  // Of the run that was read last.
  void write_trace(const std::filesystem::path& path) {
    OutputFile trace(path);
    while (events_.take_row_of(name_)) trace.write(events_.row() + "\n");
    trace.close();
  }

  void require_end() const {
    for (const WrittenTable* table :
         {&runs_, &curves_, &timing_, &states_, &trajectories_, &events_})
      table->require_end();
  }

 private:
  Counters counters() const {
    Counters counted;
    for (const auto& [name, member] : kCounterColumns) {
      if (runs_.has(name)) counted.*member = runs_.count(name);
    }
    counted.faults = runs_.count("events") - counted.wakeups - counted.delivered;  // And the rest.
    counted.busy = runs_.has("busy") ? runs_.number("busy") : std::nan("");
    return counted;
  }

  Sample sample(const Columns& columns) {
    timing_.require(timing_.take_row_of(name_));
    Sample read{.seconds = timing_.number("seconds")};
    for (const Column& column : columns) {
      if (column.group == Column::Group::kLoad && !curves_.has(column.name)) continue;
      column.set(read, column.count != nullptr ? static_cast<double>(curves_.count(column.name))
                                               : curves_.number(column.name));
    }
    return read;
  }

  static constexpr std::array<std::pair<const char*, std::uint64_t Counters::*>, 7> kCounterColumns{
      {{"updates", &Counters::updates},
       {"messages", &Counters::messages},
       {"wakeups", &Counters::wakeups},
       {"delivered", &Counters::delivered},
       {"lost", &Counters::lost},
       {"in_flight", &Counters::in_flight},
       {"unsolved_steps", &Counters::unsolved_steps}}};

  const Plan& plan_;
  WrittenTable runs_;
  WrittenTable curves_;
  WrittenTable timing_;
  WrittenTable states_;
  WrittenTable trajectories_;
  WrittenTable events_;
  std::string name_;
};

}  // namespace

void restore_runs(const SavedResults& results, const std::filesystem::path& folder,
                  const std::filesystem::path& scratch, JournalWriter& journal) {
  Restorer tables(results, folder);
  const Plan& plan = results.saved.plan;
  for (RunId id; id.point < plan.points.size(); ++id.point) {
    const PointFacts& point = plan.points[id.point];
    for (id.algorithm = 0; id.algorithm < point.algorithms.size(); ++id.algorithm) {
      std::vector<std::string> warnings =
          results.summary.statistics[id.point][id.algorithm].warnings;
      for (id.replication = 0; id.replication < point.replications; ++id.replication) {
        std::optional<RunResult> run = tables.read(id);
        if (!run) continue;
        run->warnings = std::exchange(warnings, {});
        const auto trace = results.saved.trace ? TraceFile::path_in(scratch, id) : "";
        if (results.saved.trace) tables.write_trace(trace);
        journal.append(encode_run(*run), trace);
      }
    }
  }
  tables.require_end();
}

}  // namespace gossipsim
