#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "core/graph/graph.hpp"
#include "sim/engine/trace.hpp"
#include "sim/results/run_result.hpp"
#include "sim/storage/output_file.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

/// Streams one run's rows of events.csv to a file of their own.
class TraceFile final : public TraceSink {
 public:
  TraceFile(const std::filesystem::path& folder, const RunId& id, const std::string& label,
            const Graph& graph);

  static std::filesystem::path path_in(const std::filesystem::path& folder, const RunId& id);

  void record(const TraceEvent& event) override;
  void mark() override { marked_ = written_; }
  void rewind() override { written_ = marked_; }
  void close() override;

 private:
  std::filesystem::path path_;
  OutputFile file_;
  std::string run_cells_;
  const Graph& graph_;
  std::uint64_t written_ = 0;
  std::uint64_t marked_ = 0;
};

/// Opens a TraceFile in that folder for each run.
TraceOpener trace_files_in(std::filesystem::path folder);

}  // namespace gossipsim
