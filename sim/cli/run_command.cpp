#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/text/log.hpp"
#include "core/text/tokens.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/figures.hpp"
#include "sim/cli/interruption.hpp"
#include "sim/cli/launcher.hpp"
#include "sim/cli/outcome_table.hpp"
#include "sim/cli/phases.hpp"
#include "sim/storage/merge.hpp"
#include "sim/storage/study_folder.hpp"
#include "sim/storage/trace_file.hpp"
#include "sim/study/resumption.hpp"
#include "sim/study/warnings.hpp"

namespace gossipsim {
namespace {

Shard parse_shard(const std::string& text) {
  if (text.empty()) return {};
  const std::size_t slash = text.find('/');
  const std::int64_t index = parse_integer(text.substr(0, slash)).value_or(-1);
  const std::int64_t count =
      slash == std::string::npos ? 0 : parse_integer(text.substr(slash + 1)).value_or(0);
  if (index < 0 || index >= count) {
    throw InputError(fmt::format("--shard {}: expected I/N, with I from 0 to N - 1", text));
  }
  return {static_cast<std::uint64_t>(index), static_cast<std::uint64_t>(count)};
}

std::filesystem::path folder_for(const Sweep& sweep, const RunOptions& options) {
  if (!options.out.empty()) return options.out;
  // A name is free text, and must not lead out of results/.
  std::string name = sweep.saved()["name"].text;
  std::ranges::replace_if(
      name, [](unsigned char c) { return c == '/' || c == '\\' || std::iscntrl(c) != 0; }, '-');
  if (name.starts_with('.')) name[0] = '-';
  const Shard shard = parse_shard(options.shard);
  if (!options.shard.empty()) name += fmt::format("-shard-{}-of-{}", shard.index, shard.count);
  return std::filesystem::path("results") / name;
}

Workers workers_for(const RunOptions& options, const std::filesystem::path& folder, bool is_rank,
                    const Host& host) {
  Workers workers = host.workers(options.jobs == 0 && is_rank ? 1 : options.jobs);
  workers.on_progress = [](double /*runs*/) { DeferredInterruption::poll(); };
  if (options.trace) workers.open_trace = trace_files_in(ResultsFolder::unfinished_in(folder));
  return workers;
}

Study planned(Sweep sweep, Depth depth, const std::optional<Plan>& begun) {
  Remarks remarks;
  if (begun) keep_rules(sweep, *begun, remarks);
  log_remarks(remarks);
  return {std::move(sweep), depth, begun};
}

void assist(Cluster& cluster, const ScenarioOptions& scenario, const RunOptions& options) {
  const auto await_plan = [&]() -> std::optional<SavedPlan> {
    const std::optional<std::string> text = cluster.await_plan();
    if (!text) return std::nullopt;
    return SavedPlan::parse(parse_json(*text), "the first rank's plan", scenario.host.catalog);
  };
  const std::optional<SavedPlan> announced = await_plan();
  if (!announced) return;
  const SavedPlan& first = *announced;
  if (!options.verbose) log_to_console(LogLevel::kError);
  Remarks said_by_the_first_rank;
  Sweep sweep = scenario.read(said_by_the_first_rank);
  const std::filesystem::path folder = folder_for(sweep, options);
  Study study = planned(std::move(sweep), Depth::kCheck,
                        options.resume ? std::optional(first.plan) : std::nullopt);
  const SavedPlan own{study.plan(), options.trace, parse_shard(options.shard)};
  std::string difference = own.difference_from(first);
  if (difference.empty() && own.shard != first.shard) difference = "--shard differs";
  if (difference.empty() && !own.is_presented_like(first))
    difference = "the name, the plots, a label or the replications differ";
  if (!difference.empty())
    throw InputError("this MPI rank has another study than the first: " + difference);
  const Workers workers = workers_for(options, folder, true, scenario.host);
  if (first.plan.is_tuned()) {
    study.tune(cluster.searches(), workers);
    const std::optional<SavedPlan> tuned = await_plan();
    if (!tuned) return;
    study.adopt(SearchList(tuned->plan).all());
  }
  study.work_off(cluster.source(), workers);
}

void present(const Summary& summary, const std::filesystem::path& folder, bool with_plots,
             bool quiet, const Host& host) {
  log_remarks({.warnings = warnings_of(summary)});
  if (!quiet) {
    print_outcomes(summary);
    fmt::print("Results: {}\n", folder.string());
    std::fflush(stdout);
  }
  if (with_plots) offer_report(folder, quiet, host);
}

}  // namespace

void run_command(const ScenarioOptions& scenario, const RunOptions& options) {
  std::unique_ptr<Cluster> cluster = join_cluster(!options.shard.empty());
  if (cluster && !cluster->is_first()) return assist(*cluster, scenario, options);

  Remarks on_reading;
  const Shard shard = parse_shard(options.shard);
  Sweep sweep = scenario.read(on_reading);
  log_remarks(on_reading);
  const std::filesystem::path path = folder_for(sweep, options);
  ResultsFolder::check(path);
  Study study = planned(std::move(sweep), Depth::kRun,
                        options.resume ? begun_plan(path, scenario.host.catalog) : std::nullopt);
  log_remarks(study.plan().remarks);

  SavedPlan wanted{study.plan(), options.trace, shard};
  StudyFolder folder(wanted, path, options.resume, scenario.host.catalog);
  if (options.resume) log_line(LogLevel::kNote, folder.state());
  const Crew crew{workers_for(options, path, cluster != nullptr, scenario.host), cluster.get(),
                  !options.quiet && !options.verbose};
  if (study.plan().is_tuned()) make_trials(study, folder, wanted, crew);
  make_runs(study, folder, wanted, crew);
  cluster.reset();
  log_line(LogLevel::kDetail, "writing the results to " + path.string());
  const bool is_shard = !options.shard.empty();
  present(folder.publish(is_shard), path, !options.no_plots && !is_shard, options.quiet,
          scenario.host);
}

void merge_command(const std::vector<std::string>& shards, const RunOptions& options, bool partial,
                   const Host& host) {
  present(merge_shards({shards.begin(), shards.end()}, options.out, partial, host.catalog),
          options.out, !options.no_plots, options.quiet, host);
}

}  // namespace gossipsim
