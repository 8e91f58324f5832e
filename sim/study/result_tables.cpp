#include "sim/study/result_tables.hpp"

#include <fmt/format.h>

#include "sim/study/csv.hpp"

namespace gossipsim {
namespace {

constexpr const char* kRunColumns = "point,algorithm,replication";

std::string sample_columns(const Experiment& experiment) {
  std::string columns = "time,updates,messages,error,consensus,gap";
  for (const Measure& measure : experiment.model->measures) columns += "," + measure.name;
  return columns;
}

std::string sample_cells(const Sample& s, const Experiment& experiment) {
  std::string cells =
      experiment.optimum ? fmt::format("{},{},{},{},{},{}", s.time, s.updates, s.messages, s.error,
                                       s.consensus, s.gap)
                         : fmt::format("{},{},{},,{},", s.time, s.updates, s.messages, s.consensus);
  for (std::size_t i = 0; i < experiment.model->measures.size(); ++i)
    cells += fmt::format(",{}", s.measures[i]);
  return cells;
}

}  // namespace

ResultTables::ResultTables(const Experiment& experiment, const std::filesystem::path& folder,
                           bool with_events)
    : experiment_(experiment),
      folder_(folder),
      curves_(folder / "curves.csv"),
      runs_(folder / "runs.csv"),
      timing_(folder / "timing.csv") {
  curves_.write(fmt::format("{},{}\n", kRunColumns, sample_columns(experiment)));
  runs_.write(fmt::format("{},{},status,events,wakeups,delivered,lost,in_flight,stopped_by\n",
                          kRunColumns, sample_columns(experiment)));
  timing_.write(fmt::format("{},time,seconds\n", kRunColumns));
  if (with_events)
    events_.emplace(folder / "events.csv")
        .write(fmt::format("{},{}\n", kRunColumns, TraceFile::kColumns));
  if (!experiment.recording.states) return;
  states_.emplace(folder / "states.csv");
  states_->write(fmt::format("{},agent", kRunColumns));
  for (std::size_t j = 1; j <= experiment.model->objective->dimension(); ++j) {
    states_->write(fmt::format(",x{}", j));
  }
  states_->write("\n");
}

std::string ResultTables::run_cells(const RunId& id) const {
  return fmt::format("{},{},{}", id.point, csv_text(experiment_.algorithms[id.algorithm].label),
                     id.replication);
}

std::filesystem::path ResultTables::trace_path(const RunId& id) const {
  return folder_ / fmt::format("trace-{}-{}-{}", id.point, id.algorithm, id.replication);
}

std::unique_ptr<TraceFile> ResultTables::open_trace(const RunId& id) const {
  if (!events_) return nullptr;
  return std::make_unique<TraceFile>(trace_path(id), run_cells(id), *experiment_.model->graph);
}

void ResultTables::add(const RunResult& run) {
  const std::string name = run_cells(run.id);
  if (events_) {
    events_->append_file(trace_path(run.id));
    std::filesystem::remove(trace_path(run.id));
  }
  for (const Sample& sample : run.curve) {
    curves_.write(fmt::format("{},{}\n", name, sample_cells(sample, experiment_)));
    timing_.write(fmt::format("{},{},{:.6g}\n", name, sample.time, sample.seconds));
  }
  const Counters& counted = run.counters;
  runs_.write(fmt::format("{},{},{},{},{},{},{},{},{}\n", name,
                          sample_cells(run.curve.back(), experiment_), status_of(run.ending),
                          counted.events(), counted.wakeups, counted.delivered, counted.lost,
                          counted.in_flight, name_of(run.ending)));
  const std::size_t dimension = experiment_.model->objective->dimension();
  for (AgentIndex agent = 0; agent < run.states.size() / dimension; ++agent) {
    states_->write(
        fmt::format("{},{},{}\n", name,
                    experiment_.algorithms[run.id.algorithm].on_one_machine
                        ? "all"
                        : csv_text(experiment_.model->graph->id(agent)),
                    fmt::join(std::span(run.states).subspan(agent * dimension, dimension), ",")));
  }
}

void ResultTables::close() {
  curves_.close();
  runs_.close();
  timing_.close();
  if (states_) states_->close();
  if (events_) events_->close();
}

}  // namespace gossipsim
