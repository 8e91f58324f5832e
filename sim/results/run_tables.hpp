#pragma once

#include <filesystem>
#include <optional>

#include "sim/results/journal.hpp"
#include "sim/results/plan.hpp"
#include "sim/results/point_layout.hpp"

namespace gossipsim {

/// Writes the tables with rows for each run: curves, runs, timing, states and events.
class RunTables {
 public:
  RunTables(const Plan& plan, const std::filesystem::path& folder);

  /// `run` is the one that `journal` has just read. `label` is a CSV cell.
  void add(const RunResult& run, const PointLayout& layout, const std::string& label,
           JournalReader& journal);
  void close();

 private:
  void add_states(const RunResult& run, const PointLayout& layout, const std::string& name);

  OutputFile curves_;
  OutputFile runs_;
  OutputFile timing_;
  std::optional<OutputFile> states_;
  std::optional<OutputFile> events_;
  std::size_t state_columns_ = 0;
};

/// "point", and a column for each swept key.
std::string point_columns(const Json& summary);

}  // namespace gossipsim
