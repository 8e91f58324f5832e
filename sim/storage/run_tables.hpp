#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/storage/destination.hpp"
#include "sim/storage/journal.hpp"

namespace gossipsim {

/// Writes the tables with rows for each run: curves, runs, timing, states, trajectories and events.
class RunTables {
 public:
  /// `traces` is null, or the journal that has just read each run that is added.
  RunTables(const Plan& plan, JournalReader* traces, const Destination& destination);

  void add(const RunResult& run);
  void close();

 private:
  struct StateTable {
    OutputFile file;
    std::size_t columns;
    bool has_outputs;
  };

  std::optional<StateTable> open_states(const Destination& destination, const char* file,
                                        const char* place, bool (PointFacts::*is_kept)() const,
                                        bool has_outputs) const;
  void add_states(std::optional<StateTable>& table, const RunResult& run,
                  const std::vector<double>& states, const std::string& place) const;

  const Plan& plan_;
  Columns columns_;
  JournalReader* traces_;
  OutputFile curves_;
  OutputFile runs_;
  OutputFile timing_;
  std::optional<StateTable> states_;
  std::optional<StateTable> trajectories_;
  std::optional<OutputFile> events_;
};

/// "point", a column for each swept key, and "algorithm"; and what they hold for one run.
std::string case_columns(const Plan& plan);
std::string case_cells(const Plan& plan, const RunId& id);
/// The point, the label and the replication, with which the tables without swept keys start.
std::string run_cells(const Plan& plan, const RunId& id);

}  // namespace gossipsim
