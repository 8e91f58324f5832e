#include "sim/storage/run_tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <fmt/compile.h>
#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"
#include "sim/storage/csv.hpp"

namespace gossipsim {
namespace {

using Group = Column::Group;

std::string header_of(const Columns& columns, Group group) {
  std::string names;
  for (const Column& column : columns) {
    if (column.group == group) names += "," + csv_text(column.name);
  }
  return names;
}

// Through a plain array, since fmt compiles its writer anew for each kind of destination.
[[gnu::flatten]] void append_cell(std::string& row, auto number) {
  std::array<char, 32> cell{','};
  row.append(cell.data(), fmt::format_to(&cell[1], FMT_COMPILE("{}"), number) - cell.data());
}

// A table's columns, as the runs of one point fill them.
class SampleCells {
 public:
  SampleCells(const Columns& of_table, const PointFacts& point) : own_(point.columns()) {
    for (const Column& column : of_table)
      cells_.emplace_back(column.group, find_column(own_, column.name));
  }

  void append(std::string& row, const Sample& sample, Group group) const {
    for (const auto& [its_group, column] : cells_) {
      if (its_group != group) continue;
      const double value = column != nullptr ? column->of(sample) : 0;
      if (column == nullptr || (std::isnan(value) && column->is_cost())) {
        row += ',';
        continue;
      }
      column->is_whole ? append_cell(row, static_cast<std::uint64_t>(value))
                       : append_cell(row, value);
    }
  }

 private:
  Columns own_;
  std::vector<std::pair<Group, const Column*>> cells_;  // Null for one that stays empty.
};

std::string swept_cell(const Node& value) {
  if (!value.is_number()) return csv_text(value.text);
  return parse_integer(value.text) ? value.text : fmt::format("{}", value.number());
}

}  // namespace

std::string case_columns(const Plan& plan) {
  std::string columns = "point";
  for (const std::string& key : plan.swept) columns += "," + csv_text(key);
  return columns + ",algorithm";
}

std::string case_cells(const Plan& plan, const RunId& id) {
  const PointFacts& point = plan.points[id.point];
  std::string cells = std::to_string(id.point);
  for (const Node& value : point.values) cells += "," + swept_cell(value);
  return cells + "," + csv_text(point.algorithms[id.algorithm].label);
}

std::string run_cells(const Plan& plan, const RunId& id) {
  return fmt::format("{},{},{}", id.point,
                     csv_text(plan.points[id.point].algorithms[id.algorithm].label),
                     id.replication);
}

RunTables::RunTables(const Plan& plan, JournalReader* traces, const Destination& destination)
    : plan_(plan),
      columns_(columns_with(plan.measures)),
      traces_(traces),
      curves_(destination.open("curves.csv")),
      runs_(destination.open("runs.csv")),
      timing_(destination.open("timing.csv")) {
  const std::string first =
      case_columns(plan_) + ",replication" + header_of(columns_, Group::kFirst);
  const std::string load = header_of(columns_, Group::kLoad);
  const std::string on_request = header_of(columns_, Group::kOnRequest);
  curves_.write(first + load + on_request + "\n");
  runs_.write(first +
              ",status,events,wakeups,delivered,lost,in_flight,stopped_by,rate,unsolved_steps" +
              load + ",busy" + on_request + "\n");
  timing_.write("point,algorithm,replication,time,seconds\n");
  if (traces != nullptr)
    events_.emplace(destination.open("events.csv"))
        .write("point,algorithm,replication,time,event,agent,peer,message\n");
  const bool has_outputs =
      std::ranges::count(plan.measures, Column::Needs::kDispatch, &Column::needs) > 0;
  states_ = open_states(destination, "states.csv", "agent", &PointFacts::keeps_states, has_outputs);
  trajectories_ = open_states(destination, "trajectories.csv", "time,agent",
                              &PointFacts::keeps_trajectories, false);
}

std::optional<RunTables::StateTable> RunTables::open_states(const Destination& destination,
                                                            const char* file, const char* place,
                                                            bool (PointFacts::*is_kept)() const,
                                                            bool has_outputs) const {
  std::size_t columns = 0;
  for (const PointFacts& point : plan_.points) {
    if ((point.*is_kept)()) columns = std::max(columns, point.dimension);
  }
  if (columns == 0) return std::nullopt;
  StateTable table{destination.open(file), columns, has_outputs};
  table.file.write(fmt::format("point,algorithm,replication,{}", place));
  for (std::size_t j = 1; j <= columns; ++j) table.file.write(fmt::format(",x{}", j));
  table.file.write(has_outputs ? ",output\n" : "\n");
  return table;
}

void RunTables::add(const RunResult& run) {
  const PointFacts& point = plan_.points[run.id.point];
  const std::string name = run_cells(plan_, run.id);
  const std::string full_name = fmt::format("{},{}", case_cells(plan_, run.id), run.id.replication);
  const SampleCells cells(columns_, point);
  std::string row;
  for (const Sample& sample : run.curve) {
    row = full_name;
    for (const Group group : {Group::kFirst, Group::kLoad, Group::kOnRequest})
      cells.append(row, sample, group);
    curves_.write(row += '\n');
    append_cell(row = name, sample.time);
    append_cell(row, static_cast<float>(sample.seconds));
    timing_.write(row += '\n');
  }
  const Counters& counted = run.counters;
  cells.append(row = full_name, run.curve.back(), Group::kFirst);
  row += fmt::format(
      ",{},{},{},{},{},{},{},{},{}", point.status_of(run.ending), counted.events(), counted.wakeups,
      counted.delivered, counted.lost, counted.in_flight, name_of(run.ending),
      point.has_rate() && run.rate ? fmt::format("{}", *run.rate) : "", counted.unsolved_steps);
  cells.append(row, run.curve.back(), Group::kLoad);
  row += std::isnan(counted.busy) ? "," : fmt::format(",{}", counted.busy);
  cells.append(row, run.curve.back(), Group::kOnRequest);
  runs_.write(row += '\n');
  add_states(states_, run, run.states, name);
  for (const Sample& sample : run.curve) {
    if (!point.keeps_trajectories()) break;
    append_cell(row = name, sample.time);
    add_states(trajectories_, run, sample.states, row);
  }
  if (events_) traces_->copy_trace(*events_);
}

void RunTables::add_states(std::optional<StateTable>& table, const RunResult& run,
                           const std::vector<double>& states, const std::string& place) const {
  if (run.agent_ids.empty()) return;
  const std::size_t dimension = plan_.points[run.id.point].dimension;
  if (!table || dimension > table->columns || states.size() != run.agent_ids.size() * dimension)
    throw InputError("the saved runs do not belong to the plan.json beside them");
  for (std::size_t agent = 0; agent < run.agent_ids.size(); ++agent) {
    std::string row = place + "," + csv_text(run.agent_ids[agent]);
    for (std::size_t j = 0; j < dimension; ++j) append_cell(row, states[agent * dimension + j]);
    row.append(table->columns - dimension, ',');
    if (table->has_outputs && agent < run.outputs.size()) {
      append_cell(row, run.outputs[agent]);
    } else if (table->has_outputs) {
      row += ',';
    }
    table->file.write(row += '\n');
  }
}

void RunTables::close() {
  curves_.close();
  runs_.close();
  timing_.close();
  if (states_) states_->file.close();
  if (trajectories_) trajectories_->file.close();
  if (events_) events_->close();
}

}  // namespace gossipsim
