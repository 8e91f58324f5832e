#include "sim/storage/run_tables.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <span>
#include <vector>

#include <fmt/compile.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"
#include "sim/storage/csv.hpp"

namespace gossipsim {
namespace {

using Places = std::vector<std::optional<std::size_t>>;

void append_sample(std::string& row, const Sample& s, bool has_reference, const Places& measures) {
  const auto out = std::back_inserter(row);
  fmt::format_to(out, FMT_COMPILE(",{},{},{},"), s.time, s.updates, s.messages);
  if (has_reference) {
    fmt::format_to(out, FMT_COMPILE("{},{},{}"), s.error, s.consensus, s.gap);
  } else {
    fmt::format_to(out, ",{},", s.consensus);
  }
  for (const auto& place : measures) row += place ? fmt::format(",{}", s.measures[*place]) : ",";
}

// These come last in their tables, so that no older column has moved.
std::string load_cells(const Sample& sample) {
  return std::isnan(sample.bits)
             ? ",,"
             : fmt::format(FMT_COMPILE(",{},{}"), static_cast<std::uint64_t>(sample.bits),
                           sample.passes);
}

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
      traces_(traces),
      curves_(destination.open("curves.csv")),
      runs_(destination.open("runs.csv")),
      timing_(destination.open("timing.csv")) {
  std::string columns =
      case_columns(plan_) + ",replication,time,updates,messages,error,consensus,gap";
  for (const std::string& measure : plan_.measures) columns += "," + csv_text(measure);
  curves_.write(columns + ",bits,passes\n");
  runs_.write(columns +
              ",status,events,wakeups,delivered,lost,in_flight,stopped_by,rate,unsolved_steps,"
              "bits,passes,busy\n");
  timing_.write("point,algorithm,replication,time,seconds\n");
  if (traces != nullptr)
    events_.emplace(destination.open("events.csv"))
        .write("point,algorithm,replication,time,event,agent,peer,message\n");
  for (const PointFacts& point : plan_.points) {
    if (point.keeps_states()) state_columns_ = std::max(state_columns_, point.dimension);
  }
  if (state_columns_ == 0) return;
  states_.emplace(destination.open("states.csv")).write("point,algorithm,replication,agent");
  for (std::size_t j = 1; j <= state_columns_; ++j) states_->write(fmt::format(",x{}", j));
  states_->write("\n");
}

void RunTables::add(const RunResult& run) {
  const PointFacts& point = plan_.points[run.id.point];
  const std::string name = run_cells(plan_, run.id);
  const std::string full_name = fmt::format("{},{}", case_cells(plan_, run.id), run.id.replication);
  Places measures;
  for (const std::string& measure : plan_.measures) measures.push_back(run.place_of(measure));
  std::string row;
  for (const Sample& sample : run.curve) {
    append_sample(row = full_name, sample, point.optimum.has_value(), measures);
    curves_.write(row);
    curves_.write(load_cells(sample) + "\n");
    timing_.write(fmt::format(FMT_COMPILE("{},{},{}\n"), name, sample.time,
                              static_cast<float>(sample.seconds)));
  }
  const Counters& counted = run.counters;
  runs_.write(fmt::format("{},{},{},{},{},{},{},{},{},{}{},{}\n", row, status_of(run.ending),
                          counted.events(), counted.wakeups, counted.delivered, counted.lost,
                          counted.in_flight, name_of(run.ending),
                          point.has_rate() && run.rate ? fmt::format("{}", *run.rate) : "",
                          counted.unsolved_steps, load_cells(run.curve.back()),
                          std::isnan(counted.busy) ? "" : fmt::format("{}", counted.busy)));
  add_states(run, point.dimension, name);
  if (events_) traces_->copy_trace(*events_);
}

void RunTables::add_states(const RunResult& run, std::size_t dimension, const std::string& name) {
  if (run.agent_ids.empty()) return;
  if (!states_ || dimension > state_columns_ ||
      run.states.size() != run.agent_ids.size() * dimension)
    throw InputError("the saved runs do not belong to the plan.json beside them");
  for (std::size_t agent = 0; agent < run.agent_ids.size(); ++agent) {
    const auto x = std::span(run.states).subspan(agent * dimension, dimension);
    states_->write(fmt::format("{},{},{}{}\n", name, csv_text(run.agent_ids[agent]),
                               fmt::join(x, ","), std::string(state_columns_ - dimension, ',')));
  }
}

void RunTables::close() {
  curves_.close();
  runs_.close();
  timing_.close();
  if (states_) states_->close();
  if (events_) events_->close();
}

}  // namespace gossipsim
