#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "sim/storage/destination.hpp"
#include "sim/storage/journal.hpp"

namespace gossipsim {

/// Writes the tables with rows for each run: curves, runs, timing, states and events.
class RunTables {
 public:
  /// `traces` is null, or the journal that has just read each run that is added.
  RunTables(const Plan& plan, JournalReader* traces, const Destination& destination);

  void add(const RunResult& run);
  void close();

 private:
  void add_states(const RunResult& run, std::size_t dimension, const std::string& name);

  const Plan& plan_;
  Columns columns_;
  JournalReader* traces_;
  OutputFile curves_;
  OutputFile runs_;
  OutputFile timing_;
  std::optional<OutputFile> states_;
  std::optional<OutputFile> events_;
  std::size_t state_columns_ = 0;
};

/// "point", a column for each swept key, and "algorithm"; and what they hold for one run.
std::string case_columns(const Plan& plan);
std::string case_cells(const Plan& plan, const RunId& id);
/// The point, the label and the replication, with which the tables without swept keys start.
std::string run_cells(const Plan& plan, const RunId& id);

}  // namespace gossipsim
