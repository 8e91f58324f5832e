#include <cstdio>
#include <filesystem>
#include <string>

#include <fmt/format.h>
#include <unistd.h>

#include "core/text/log.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/resources.hpp"
#include "sim/parallel/threads.hpp"
#include "sim/replay/demo_server.hpp"
#include "sim/replay/page.hpp"
#include "sim/scenario/sweep.hpp"
#include "sim/storage/output_file.hpp"
#include "sim/study/in_memory.hpp"

namespace gossipsim {
namespace {

Node first_point(const ScenarioOptions& options) {
  Remarks remarks;
  const Sweep sweep(options.file, options.sets, options.catalog, remarks);
  if (sweep.points() > 1)
    remarks.notes.push_back(
        fmt::format("showing the first of the sweep's {} points", sweep.points()));
  Node scenario = first_scenario_tuned(sweep, on_threads(0), remarks);
  log_remarks(remarks);
  return scenario;
}

}  // namespace

void replay_command(const ScenarioOptions& scenario_options, const ReplayOptions& options) {
  if (!(options.from >= 0 && options.until > options.from))
    throw InputError("--from must be at least 0, and --until later");
  const std::filesystem::path out = options.out;
  if (exists(out) && !(is_regular_file(out) && (is_empty(out) || is_replay_page(out)))) {
    throw InputError(fmt::format(
        "{}: gossipsim did not write this and will not overwrite it; choose another --out",
        options.out));
  }
  const Node scenario = first_point(scenario_options);
  const Experiment experiment = build_experiment(
      scenario, scenario_options.catalog, scenario["resample"].boolean() ? options.replication : 0);
  log_remarks(experiment.remarks);
  Remarks of_the_page;
  const ReplayRequest request{
      options.labels, options.replication, {options.from, options.until, options.most_events}};
  const std::string page =
      build_page(resource_folder() / "web",
                 replay_data(scenario, experiment, request, nullptr, of_the_page.notes));
  log_remarks(of_the_page);
  if (out.has_parent_path()) create_directories(out.parent_path());
  const std::string aside = fmt::format("{}.{}.part", options.out, getpid());
  write_file(aside, page);
  std::filesystem::rename(aside, out);
  fmt::print("Replay: {}\n", options.out);
}

void demo_command(const ScenarioOptions& scenario_options, int port) {
  const LiveDemo demo(first_point(scenario_options), scenario_options.catalog);
  log_remarks(demo.remarks());
  serve_demo(demo, resource_folder() / "web", port, [](const std::string& address) {
    fmt::print("Open {} in a browser. Ctrl-C stops the demo.\n", address);
    std::fflush(stdout);
  });
}

}  // namespace gossipsim
