#include "sim/cli/command_line.hpp"

#include <cstdio>
#include <exception>
#include <new>
#include <stdexcept>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "core/support/error.hpp"
#include "core/text/log.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/interruption.hpp"
#include "sim/cli/resources.hpp"

namespace gossipsim {
namespace {

constexpr int kFailure = 1;
constexpr int kBadInput = 2;

struct Arguments {
  ScenarioOptions scenario;
  RunOptions run;
  ReplayOptions replay;
  stress::Options stress;
  int port = 0;
  std::string folder;
  std::string word;
  std::vector<std::string> shards;
  std::vector<std::string> plugins;
  std::string log_file;
  bool json = false;
  bool partial = false;
};

CLI::App& scenario_command(CLI::App& app, const char* name, const char* help,
                           ScenarioOptions& options) {
  CLI::App& command = *app.add_subcommand(name, help);
  command
      .add_option("SCENARIO", options.file,
                  "A YAML or JSON file, or the name of a shipped scenario")
      ->required()
      ->transform([&options](const std::string& given) {
        return find_scenario(given, options.host.resources).string();
      });
  command
      .add_option("--set", options.sets, "Change one key, as in network.loss=0.2; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  return command;
}

void declare_commands(CLI::App& app, Arguments& given) {
  CLI::App& run = scenario_command(
      app, "run", "Simulate a scenario, write its results and draw them", given.scenario);
  run.add_option("--out", given.run.out, "The results folder (default: results/NAME)")
      ->type_name("DIR");
  run.add_flag("--resume", given.run.resume, "Do only the runs that the results folder lacks");
  run.add_option("--shard", given.run.shard, "Do every N-th run, from run I (counted from 0)")
      ->type_name("I/N");
  run.add_flag("--trace", given.run.trace, "Write every event to events.csv");
  run.callback([&given] { run_command(given.scenario, given.run); });

  CLI::App& check = scenario_command(
      app, "check", "Validate a scenario and show how it is understood", given.scenario);
  check.add_flag("--json", given.json, "Print one JSON object");
  check.callback([&given] { check_command(given.scenario, given.json); });

  CLI::App& merge = *app.add_subcommand("merge", "Join the shards of a study");
  merge.add_option("DIR", given.shards, "The shards' folders")->required();
  merge.add_option("--out", given.run.out, "The results folder")->type_name("DIR")->required();
  merge.add_flag("--partial", given.partial, "Write the runs there are, even if some are missing");
  merge.callback(
      [&given] { merge_command(given.shards, given.run, given.partial, given.scenario.host); });

  CLI::App& stress = scenario_command(
      app, "stress", "Find the smallest fault that breaks each algorithm", given.scenario);
  stress.add_option("--out", given.run.out, "The folder of findings")->type_name("DIR")->required();
  stress.add_option("--trials", given.stress.draws, "Random networks for each algorithm and fault")
      ->check(CLI::Range(1, 1'000'000))
      ->capture_default_str();
  stress
      .add_option("--patience", given.stress.patience,
                  "A factor on the work after which a run is unclear")
      ->check(CLI::Range(0.01, 1e6))
      ->capture_default_str();
  stress.callback([&given] { stress_command(given.scenario, given.run, given.stress); });

  for (CLI::App* command : {&run, &stress}) {
    command->add_option("--jobs", given.run.jobs, "Threads (default: all cores)")
        ->check(CLI::Range(1, 4096));
  }
  for (CLI::App* command : {&run, &merge, &stress}) {
    command->add_flag("--no-plots", given.run.no_plots, "Draw no figures and no report");
    command->add_flag("--quiet", given.run.quiet, "Print only warnings and errors");
  }

  CLI::App& plot = *app.add_subcommand("plot", "Draw a results folder again");
  plot.add_option("DIR", given.folder, "A results folder")->required();
  plot.callback([&given] { plot_command(given.folder, given.scenario.host); });
}

void declare_teaching_commands(CLI::App& app, Arguments& given) {
  CLI::App& replay =
      scenario_command(app, "replay", "Write an animation as one offline page", given.scenario);
  ReplayOptions& options = given.replay;
  replay.add_option("--out", options.out, "The page")->type_name("PAGE.html")->required();
  replay.add_flag("--live", options.is_live,
                  "Put the engine in the page, with the controls of demo");
  replay.add_option("--algorithm", options.labels, "One to show; give two for side by side")
      ->type_name("LABEL")
      ->allow_extra_args(false);
  replay.add_option("--replication", options.replication, "Which to show (default: 0)");
  replay.add_option("--from", options.from, "Where the window begins")->type_name("TIME");
  replay.add_option("--until", options.until, "Where it ends")->type_name("TIME");
  replay.add_option("--max-events", options.most_events, "Per algorithm")
      ->check(CLI::Range(1, 2'000'000))
      ->capture_default_str();
  replay.callback([&given] { replay_command(given.scenario, given.replay); });

  CLI::App& demo =
      scenario_command(app, "demo", "Serve that page live, on this machine only", given.scenario);
  demo.add_option("--port", given.port, "The port (default: any free one)")
      ->check(CLI::Range(0, 65535));
  demo.callback([&given] { demo_command(given.scenario, given.port); });
}

void declare_starter_commands(CLI::App& app, Arguments& given) {
  CLI::App& list = *app.add_subcommand(
      "list", "Show every key and type with its default, and the shipped scenarios");
  CLI::Option* topic =
      list.add_option("TOPIC", given.word, "Only this key of a scenario, or \"scenarios\"");
  list.add_flag("--schema", given.json, "Print a JSON Schema for editors")->excludes(topic);
  list.callback([&given] { list_command(given.word, given.json, given.scenario.host); });

  CLI::App& fresh = *app.add_subcommand("new", "Write a commented starter scenario");
  fresh.add_option("FILE", given.word, "A file that does not exist yet")->required();
  fresh.callback([&given] { new_command(given.word, given.scenario.host); });
}

// A host that takes plugins has loaded them already, since they decide what a scenario may say.
void declare_plugins(CLI::App& app, Arguments& given) {
  for (const char* name : {"run", "check", "stress", "replay", "demo", "list"}) {
    app.get_subcommand(name)
        ->add_option("--plugin", given.plugins,
                     "Run this file, and take its protocols, costs and measures; may be repeated")
        ->type_name("FILE.py")
        ->allow_extra_args(false)
        ->each([&given](const std::string& /*file*/) {
          if (given.scenario.host.has_plugins) return;
          throw InputError(
              "--plugin: this program holds no Python; use the gossipsim command that "
              "\"pip install .\" gives");
        });
  }
}

void declare_logging(CLI::App& app, Arguments& given) {
  for (CLI::App* command : app.get_subcommands({})) {
    CLI::Option* verbose = command->add_flag("--verbose", given.run.verbose,
                                             "Also say what is being done, run by run");
    if (CLI::Option* quiet = command->get_option_no_throw("--quiet")) verbose->excludes(quiet);
    command->add_option("--log", given.log_file, "Append all of that to a file, with times")
        ->type_name("FILE");
    command->parse_complete_callback([&given] {
      log_to_console(given.run.verbose ? LogLevel::kDetail
                     : given.run.quiet ? LogLevel::kWarning
                                       : LogLevel::kNote);
      if (!given.log_file.empty()) log_to_file(given.log_file);
    });
  }
}

int dispatch(int argc, char** argv, const Host& host) {
  CLI::App app("Simulates asynchronous gossip networks that solve convex problems together.",
               "gossipsim");
  app.set_version_flag("--version", "gossipsim " GOSSIPSIM_VERSION);
  app.require_subcommand(0, 1);
  Arguments given{{host}};
  declare_commands(app, given);
  declare_teaching_commands(app, given);
  declare_starter_commands(app, given);
  declare_plugins(app, given);
  declare_logging(app, given);
  // After the commands are declared, which would otherwise inherit it.
  app.footer(
      "To begin: gossipsim new first.yaml && gossipsim run first.yaml\n"
      "Exit status: 0 done, 1 failed, 2 bad input or usage, 130 interrupted");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInput;
  }
  if (app.get_subcommands().empty()) {
    std::fputs(app.help().c_str(), stderr);
    return kBadInput;
  }
  if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to standard output");
  return 0;
}

}  // namespace

int run_command_line(int argc, char** argv, const Host& host) {
  log_to_console(LogLevel::kNote);
  watch_for_interruption();
  try {
    return dispatch(argc, argv, host);
  } catch (const InputError& error) {
    log_line(LogLevel::kError, error.what());
    return kBadInput;
  } catch (const Interrupted& error) {
    log_line(LogLevel::kError, error.what());
    return kInterruptedStatus;
  } catch (const std::bad_alloc&) {
    log_line(LogLevel::kError,
             "error: out of memory; try fewer --jobs, a smaller network or, if messages "
             "in flight pile up, a lower stop.memory");
  } catch (const std::exception& error) {
    if (host.reports(error)) throw;
    log_line(LogLevel::kError, std::string("error: ") + error.what());
  }
  return kFailure;
}

}  // namespace gossipsim
