#include <cstdint>
#include <cstdio>
#include <string>

#include <fmt/format.h>

#include "core/text/log.hpp"
#include "sim/cli/commands.hpp"
#include "sim/replay/demo_server.hpp"
#include "sim/replay/live_page.hpp"
#include "sim/replay/replay_file.hpp"

namespace gossipsim {
namespace {

Node first_point(const ScenarioOptions& options, std::uint32_t replication) {
  Remarks remarks;
  Node scenario =
      shown_scenario(options.read(remarks), replication, options.host.workers(0), remarks);
  log_remarks(remarks);
  return scenario;
}

}  // namespace

void replay_command(const ScenarioOptions& scenario, const ReplayOptions& options) {
  if (!(options.from >= 0 && options.until > options.from))
    throw InputError("--from must be at least 0, and --until later");
  check_page_path(options.out);
  const ReplayRequest request{
      options.labels, options.replication, {options.from, options.until, options.most_events}};
  Remarks remarks;
  const auto make_page = options.is_live ? live_page : replay_page;
  const std::string page =
      make_page(first_point(scenario, options.replication), scenario.host.catalog, request,
                scenario.host.resources / "web", remarks);
  log_remarks(remarks);
  save_page(options.out, page);
  fmt::print("Replay: {}\n", options.out);
}

void demo_command(const ScenarioOptions& scenario, int port) {
  const LiveDemo demo(first_point(scenario, 0), scenario.host.catalog);
  log_remarks(demo.original().remarks);
  serve_demo(demo, scenario.host.resources / "web", port, [](const std::string& address) {
    fmt::print("Open {} in a browser. Ctrl-C stops the demo.\n", address);
    std::fflush(stdout);
  });
}

}  // namespace gossipsim
