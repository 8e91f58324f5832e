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
  void mark() override { marked_ = written_; }
  void rewind() override { written_ = marked_; }
  void close();

 private:
  std::filesystem::path path_;
  OutputFile file_;
  std::string run_cells_;
  const Graph& graph_;
  std::string row_;
  std::uint64_t written_ = 0;
  std::uint64_t marked_ = 0;
};

}  // namespace gossipsim
