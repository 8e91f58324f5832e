#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace gossipsim {

struct ScenarioOptions {
  std::string file;
  std::vector<std::string> sets;
};

struct RunOptions {
  std::string out;
  std::size_t jobs = 0;  ///< 0 for all cores.
  std::string shard;     ///< I/N, or empty.
  bool resume = false;
  bool no_plots = false;
  bool trace = false;
  bool quiet = false;
};

void run_command(const ScenarioOptions& scenario, const RunOptions& options);
void check_command(const ScenarioOptions& scenario, bool as_json_object);
void merge_command(const std::vector<std::string>& shards, const RunOptions& options, bool partial);
void plot_command(const std::string& folder);

}  // namespace gossipsim
