#pragma once

#include <filesystem>
#include <string>

#include "core/graph/graph.hpp"
#include "sim/engine/trace.hpp"
#include "sim/results/output_file.hpp"

namespace gossipsim {

/// Streams one run's rows of events.csv to a file of their own.
class TraceFile final : public TraceSink {
 public:
  /// `run_cells` starts every row.
  TraceFile(const std::filesystem::path& path, std::string run_cells, const Graph& graph);

  void record(const TraceEvent& event) override;
  void close() { file_.close(); }

 private:
  OutputFile file_;
  std::string run_cells_;
  const Graph& graph_;
  std::string row_;
};

}  // namespace gossipsim
