#include "sim/results/run_tables.hpp"

#include <algorithm>
#include <iterator>
#include <span>

#include <fmt/compile.h>
#include <fmt/format.h>

#include "core/support/error.hpp"
#include "sim/results/csv.hpp"

namespace gossipsim {
namespace {

void append_sample(std::string& row, const Sample& s, const PointLayout& layout) {
  const auto out = std::back_inserter(row);
  fmt::format_to(out, FMT_COMPILE(",{},{},{},"), s.time, s.updates, s.messages);
  if (layout.has_reference) {
    fmt::format_to(out, FMT_COMPILE("{},{},{}"), s.error, s.consensus, s.gap);
  } else {
    fmt::format_to(out, ",{},", s.consensus);
  }
  for (const int place : layout.measure_places)
    row += place < 0 ? "," : fmt::format(",{}", s.measures[place]);
}

}  // namespace

std::string point_columns(const Json& summary) {
  std::string columns = "point";
  for (const Json& key : summary.at("swept")) columns += "," + csv_text(key.get<std::string>());
  return columns;
}

RunTables::RunTables(const Plan& plan, const std::filesystem::path& folder)
    : curves_(folder / "curves.csv"), runs_(folder / "runs.csv"), timing_(folder / "timing.csv") {
  std::string columns = point_columns(plan.summary) +
                        ",algorithm,replication,time,updates,messages,error,consensus,gap";
  for (const Json& measure : plan.summary.at("measures"))
    columns += "," + measure.get<std::string>();
  curves_.write(columns + "\n");
  runs_.write(columns + ",status,events,wakeups,delivered,lost,in_flight,stopped_by,rate\n");
  timing_.write("point,algorithm,replication,time,seconds\n");
  if (plan.trace)
    events_.emplace(folder / "events.csv")
        .write("point,algorithm,replication,time,event,agent,peer,message\n");
  for (const Json& point : plan.summary.at("points")) {
    if (point.at("record").at("states"))
      state_columns_ = std::max<std::size_t>(state_columns_, point.at("problem").at("dimension"));
  }
  if (state_columns_ == 0) return;
  states_.emplace(folder / "states.csv").write("point,algorithm,replication,agent");
  for (std::size_t j = 1; j <= state_columns_; ++j) states_->write(fmt::format(",x{}", j));
  states_->write("\n");
}

void RunTables::add(const RunResult& run, const PointLayout& layout, const std::string& label,
                    JournalReader& journal) {
  const std::string name = fmt::format("{},{},{}", run.id.point, label, run.id.replication);
  const std::string full_name =
      fmt::format("{}{},{},{}", run.id.point, layout.swept_cells, label, run.id.replication);
  std::string row;
  for (const Sample& sample : run.curve) {
    append_sample(row = full_name, sample, layout);
    curves_.write(row);
    curves_.write("\n");
    timing_.write(fmt::format(FMT_COMPILE("{},{},{}\n"), name, sample.time,
                              static_cast<float>(sample.seconds)));
  }
  const Counters& counted = run.counters;
  runs_.write(fmt::format(
      "{},{},{},{},{},{},{},{},{}\n", row, status_of(run.ending), counted.events(), counted.wakeups,
      counted.delivered, counted.lost, counted.in_flight, name_of(run.ending),
      layout.has_unique_optimum && run.rate ? fmt::format("{}", *run.rate) : ""));
  add_states(run, layout, name);
  if (events_) journal.copy_trace(*events_);
}

void RunTables::add_states(const RunResult& run, const PointLayout& layout,
                           const std::string& name) {
  if (run.agent_ids.empty()) return;
  if (!states_ || layout.dimension > state_columns_ ||
      run.states.size() != run.agent_ids.size() * layout.dimension)
    throw InputError("the saved runs do not belong to the plan.json beside them");
  for (std::size_t agent = 0; agent < run.agent_ids.size(); ++agent) {
    const auto x = std::span(run.states).subspan(agent * layout.dimension, layout.dimension);
    states_->write(fmt::format("{},{},{}{}\n", name, csv_text(run.agent_ids[agent]),
                               fmt::join(x, ","),
                               std::string(state_columns_ - layout.dimension, ',')));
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
