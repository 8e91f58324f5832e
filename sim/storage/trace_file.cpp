#include "sim/storage/trace_file.hpp"

#include <memory>
#include <utility>

#include <fmt/format.h>

#include "sim/storage/csv.hpp"

namespace gossipsim {

TraceFile::TraceFile(const std::filesystem::path& folder, const RunId& id, const std::string& label,
                     const Graph& graph)
    : path_(path_in(folder, id)),
      file_(path_),
      run_cells_(fmt::format("{},{},{}", id.point, csv_text(label), id.replication)),
      graph_(graph) {}

std::filesystem::path TraceFile::path_in(const std::filesystem::path& folder, const RunId& id) {
  return folder / fmt::format("trace-{}-{}-{}", id.point, id.algorithm, id.replication);
}

void TraceFile::record(const TraceEvent& event) {
  fmt::memory_buffer row;
  fmt::format_to(fmt::appender(row), "{},{},{},{},{},{}\n", run_cells_, event.time,
                 name_of(event.kind),
                 event.agent == kNoAgent ? "" : csv_text(graph_.id(event.agent)),
                 event.peer == kNoAgent ? "" : csv_text(graph_.id(event.peer)),
                 event.message == 0 ? "" : std::to_string(event.message));
  file_.write({row.data(), row.size()});
  written_ += row.size();
}

void TraceFile::close() {
  file_.close();
  std::filesystem::resize_file(path_, written_);
}

TraceOpener trace_files_in(std::filesystem::path folder) {
  return [folder = std::move(folder)](const Experiment& experiment, const RunId& id) {
    return std::make_unique<TraceFile>(folder, id, experiment.algorithms[id.algorithm].label,
                                       *experiment.model->graph);
  };
}

}  // namespace gossipsim
