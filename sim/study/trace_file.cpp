#include "sim/study/trace_file.hpp"

#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "sim/results/csv.hpp"

namespace gossipsim {

TraceFile::TraceFile(const std::filesystem::path& path, std::string run_cells, const Graph& graph)
    : path_(path), file_(path), run_cells_(std::move(run_cells)), graph_(graph) {}

void TraceFile::record(const TraceEvent& event) {
  row_.clear();
  fmt::format_to(std::back_inserter(row_), "{},{},{},{},{},{}\n", run_cells_, event.time,
                 name_of(event.kind), csv_text(graph_.id(event.agent)),
                 event.peer == kNoAgent ? "" : csv_text(graph_.id(event.peer)),
                 event.message == 0 ? "" : std::to_string(event.message));
  file_.write(row_);
  written_ += row_.size();
}

void TraceFile::close() {
  file_.close();
  std::filesystem::resize_file(path_, written_);
}

}  // namespace gossipsim
