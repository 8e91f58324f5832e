#pragma once

#include <filesystem>
#include <optional>

#include "sim/scenario/experiment.hpp"
#include "sim/study/output_file.hpp"
#include "sim/study/run_result.hpp"

namespace gossipsim {

/// Writes curves.csv, runs.csv, timing.csv and states.csv, one run after another.
class ResultTables {
 public:
  ResultTables(const Experiment& experiment, const std::filesystem::path& folder);

  void add(const RunResult& run);
  void close();

 private:
  const Experiment& experiment_;
  OutputFile curves_;
  OutputFile runs_;
  OutputFile timing_;
  std::optional<OutputFile> states_;
};

}  // namespace gossipsim
