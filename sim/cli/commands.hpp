#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/support/types.hpp"
#include "sim/cli/host.hpp"
#include "sim/stress/options.hpp"

namespace gossipsim {

struct ScenarioOptions {
  const Host& host;
  std::string file;
  std::vector<std::string> sets;

  Sweep read(Remarks& remarks) const { return {file, sets, host.catalog, remarks}; }
};

struct RunOptions {
  std::string out;
  std::size_t jobs = 0;  ///< 0 for all cores.
  std::string shard;     ///< I/N, or empty.
  bool resume = false;
  bool no_plots = false;
  bool trace = false;
  bool quiet = false;
  bool verbose = false;
};

struct ReplayOptions {
  std::string out;
  std::vector<std::string> labels;
  std::uint32_t replication = 0;
  double from = 0;
  double until = kInfinity;
  std::size_t most_events = 60'000;
  bool is_live = false;
};

void run_command(const ScenarioOptions& scenario, const RunOptions& options);
void check_command(const ScenarioOptions& scenario, bool as_json_object);
void merge_command(const std::vector<std::string>& shards, const RunOptions& options, bool partial,
                   const Host& host);
void stress_command(const ScenarioOptions& scenario, const RunOptions& options,
                    stress::Options search);
void replay_command(const ScenarioOptions& scenario, const ReplayOptions& options);
void demo_command(const ScenarioOptions& scenario, int port);
void list_command(const std::string& topic, bool as_schema, const Host& host);
void new_command(const std::string& file, const Host& host);
void plot_command(const std::string& folder, const Host& host);

}  // namespace gossipsim
