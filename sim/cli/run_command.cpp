#include <algorithm>
#include <cctype>

#include <fmt/core.h>
#include <tbb/info.h>

#include "core/support/memory.hpp"
#include "core/text/tokens.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/figures.hpp"
#include "sim/cli/interruption.hpp"
#include "sim/cli/launcher.hpp"
#include "sim/cli/outcome_table.hpp"
#include "sim/cli/progress_bar.hpp"
#include "sim/results/merge.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/study/planning.hpp"
#include "sim/study/study_folder.hpp"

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

Workers workers_for(const RunOptions& options, const std::filesystem::path& folder, bool is_rank) {
  const auto cores = static_cast<std::size_t>(is_rank ? 1 : tbb::info::default_concurrency());
  return {options.jobs > 0 ? options.jobs : cores,
          options.trace ? ResultsFolder::unfinished_in(folder) : "",
          [](double /*share*/) { DeferredInterruption::poll(); }};
}

Sweep read_with_behavior(ScenarioOptions scenario, Behavior behavior) {
  Remarks said_before;
  scenario.sets.push_back(fmt::format("behavior={}", static_cast<int>(behavior)));
  return {scenario.file, scenario.sets, said_before};
}

// A study goes on by the rules that it began with, unless the scenario insists on others.
Sweep read_study(const ScenarioOptions& scenario, const RunOptions& options, Remarks& remarks) {
  Sweep sweep(scenario.file, scenario.sets, remarks);
  if (!options.resume || sweep.saved().has("behavior") ||
      saved_behavior(folder_for(sweep, options)) != Behavior::kRelease1)
    return sweep;
  remarks.notes.emplace_back(
      "this study began with the steps and rules of release 1, and keeps them (behavior: 1)");
  return read_with_behavior(scenario, Behavior::kRelease1);
}

void assist(Cluster& cluster, const ScenarioOptions& scenario, const RunOptions& options) {
  RunSource* source = cluster.await_source();
  if (source == nullptr) return;
  const Sweep sweep = read_with_behavior(scenario, cluster.behavior());
  Experiments experiments(sweep);
  work_off(*source, experiments, workers_for(options, folder_for(sweep, options), true));
}

void make_runs(StudyFolder& study, Experiments& experiments, Workers workers, Cluster* cluster,
               Behavior behavior, bool quiet) {
  const DeferredInterruption until_saved;
  ProgressBar bar(!quiet);
  const auto runs = static_cast<double>(study.runs_to_do());
  study.on_saved = [&bar, runs] { bar.add(1 / runs); };
  workers.on_progress = [&bar, runs](double share) {
    DeferredInterruption::poll();
    bar.add(share / runs);
  };
  const auto work = [&] { work_off(study, experiments, workers); };
  cluster != nullptr ? cluster->serve(study, behavior, work) : work();
}

void present(const Json& summary, const std::filesystem::path& folder, bool with_plots,
             bool quiet) {
  warn_of_cut_runs(summary);
  if (!quiet) {
    print_outcomes(summary);
    fmt::print("Results: {}\n", folder.string());
    std::fflush(stdout);
  }
  if (!with_plots) return;
  try {
    draw_figures(folder);
    if (!quiet) fmt::print("Report: {}\n", (folder / "report.html").string());
  } catch (const PythonMissing& missing) {
    print_diagnostic("warning: ", fmt::format("{}; then run: gossipsim plot {}", missing.what(),
                                              folder.string()));
  }
}

}  // namespace

void run_command(const ScenarioOptions& scenario, const RunOptions& options) {
  std::unique_ptr<Cluster> cluster = join_cluster();
  if (cluster && !cluster->is_first()) return assist(*cluster, scenario, options);

  Remarks on_reading;
  const Shard shard = parse_shard(options.shard);
  const Sweep sweep = read_study(scenario, options, on_reading);
  print_remarks(on_reading, !options.quiet);
  const std::filesystem::path folder = folder_for(sweep, options);
  ResultsFolder::check(folder);
  Experiments experiments(sweep);
  PlannedStudy planned = plan_study(sweep, experiments, Depth::kRun);
  planned.plan.trace = options.trace;
  planned.plan.shard = shard;
  planned.plan.is_shard = !options.shard.empty();
  print_remarks(planned.remarks, !options.quiet);

  StudyFolder study(planned.plan, folder, options.resume);
  if (options.resume && !options.quiet) {
    print_diagnostic("note: ", study.was_complete()
                                   ? "this study is already complete"
                                   : fmt::format("resuming: {} runs are saved, and {} remain",
                                                 study.runs_saved_before(), study.runs_to_do()));
  }
  Workers workers = workers_for(options, folder, cluster != nullptr);
  const double fitting = std::min(memory_budget() / (planned.largest_run_bytes + 1),
                                  static_cast<double>(study.runs_to_do()));
  workers.threads =
      static_cast<std::size_t>(std::clamp(fitting, 1.0, static_cast<double>(workers.threads)));
  make_runs(study, experiments, workers, cluster.get(), behavior_of(sweep.saved()), options.quiet);
  cluster.reset();
  present(study.publish(), folder, !options.no_plots && options.shard.empty(), options.quiet);
}

void merge_command(const std::vector<std::string>& shards, const RunOptions& options,
                   bool partial) {
  present(merge_shards({shards.begin(), shards.end()}, options.out, partial), options.out,
          !options.no_plots, options.quiet);
}

}  // namespace gossipsim
