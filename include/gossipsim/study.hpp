#pragma once
// A study as one call. It writes no file and prints nothing.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <gossipsim/error.hpp>
#include <gossipsim/graph.hpp>
#include <gossipsim/program.hpp>

namespace gossipsim::api {

struct StudyRequest {
  /// As YAML or JSON. Paths in it start at the working folder.
  std::string scenario;
  /// Each as after `--set`.
  std::vector<std::string> set = {};
  /// The topology `given`, which a scenario without `topology` then has.
  std::optional<GraphData> graph = {};
  Extensions extensions = {};
  /// Threads; 0 for all cores.
  std::size_t jobs = 0;
  /// Is told the share done, from one thread at a time. Returning false cancels the rest.
  std::function<bool(double)> on_progress = {};
};

/// A row of runs.csv, with its rows of curves.csv.
struct RunRecord {
  std::size_t point = 0;
  std::string algorithm;  ///< The label.
  std::size_t replication = 0;
  std::string status;
  std::string stopped_by;
  std::uint64_t events = 0;
  std::uint64_t wakeups = 0;
  std::uint64_t delivered = 0;
  std::uint64_t lost = 0;
  std::uint64_t in_flight = 0;
  std::optional<double> rate;
  /// The samples of each column that applies, `seconds` too. The last is the run's end.
  std::map<std::string, std::vector<double>> curve;
  /// With `record.states`: each agent's id, and its final x.
  std::vector<std::string> agents;
  std::vector<std::vector<double>> states;
  std::optional<double> busy = {};  ///< None on one machine.
  /// With `record.states: all`: `states` at each sample.
  std::vector<std::vector<std::vector<double>>> trajectory = {};
};

/// A median and its 95% interval, whose ends are not numbers with fewer than six runs.
struct Median {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// A row of statistics.csv.
struct CaseRecord {
  std::size_t point = 0;
  std::map<std::string, std::string> swept;  ///< Each swept key's value there.
  std::string algorithm;
  Values parameters;  ///< Those that are numbers, `auto` ones included.
  std::uint64_t runs = 0;
  std::uint64_t reached = 0;
  std::uint64_t censored = 0;
  std::uint64_t diverged = 0;
  std::map<std::string, Median> outcomes;  ///< Those that apply.
};

struct Results {
  bool complete = false;  ///< If it was cancelled, the runs that had finished are here.
  std::vector<RunRecord> runs;
  std::vector<CaseRecord> statistics;
  std::vector<std::vector<double>> optima;  ///< By point; empty with `reference: false`.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Gives the numbers of `gossipsim run`. Throws InputError for bad input, std::logic_error for
/// a mistake in an extension, and whatever your own code throws. Calls share nothing, and may
/// overlap.
[[gnu::visibility("default")]] Results run_study(const StudyRequest& request);

}  // namespace gossipsim::api
