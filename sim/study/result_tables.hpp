#pragma once

#include <filesystem>
#include <optional>

#include "sim/scenario/experiment.hpp"
#include "sim/study/output_file.hpp"
#include "sim/study/run_result.hpp"
#include "sim/study/trace_file.hpp"

namespace gossipsim {

/// Writes curves.csv, runs.csv, timing.csv, states.csv and events.csv, one run after another.
class ResultTables {
 public:
  ResultTables(const Experiment& experiment, const std::filesystem::path& folder, bool with_events);

  /// Where a run, on any thread, streams its events until `add` takes them in. Null without events.
  std::unique_ptr<TraceFile> open_trace(const RunId& id) const;

  void add(const RunResult& run);
  void close();

 private:
  std::string run_cells(const RunId& id) const;
  std::filesystem::path trace_path(const RunId& id) const;

  const Experiment& experiment_;
  std::filesystem::path folder_;
  OutputFile curves_;
  OutputFile runs_;
  OutputFile timing_;
  std::optional<OutputFile> states_;
  std::optional<OutputFile> events_;
};

}  // namespace gossipsim
