#include <algorithm>
#include <cctype>

#include <fmt/core.h>
#include <tbb/info.h>

#include "sim/cli/commands.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/figures.hpp"
#include "sim/cli/interruption.hpp"
#include "sim/cli/outcome_table.hpp"
#include "sim/cli/progress_bar.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/study/results_folder.hpp"

namespace gossipsim {
namespace {

// A name is free text, and must not lead out of results/.
std::filesystem::path default_folder(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c == '/' || c == '\\' || std::iscntrl(c) != 0; }, '-');
  if (name.starts_with('.')) name[0] = '-';
  return std::filesystem::path("results") / name;
}

std::vector<Outcome> run_with_progress(const Study& study, const std::filesystem::path& folder,
                                       const RunOptions& options) {
  const DeferredInterruption deferred;
  ProgressBar bar(!options.quiet);
  const auto cores = static_cast<std::size_t>(tbb::info::default_concurrency());
  return run_study(study, folder,
                   {options.jobs > 0 ? options.jobs : cores, options.trace, [&bar](double share) {
                      DeferredInterruption::poll();
                      bar.add(share);
                    }});
}

}  // namespace

void run_command(const ScenarioOptions& scenario, const RunOptions& options) {
  Remarks on_reading;
  Node resolved = load_scenario(scenario.file, scenario.sets, on_reading);
  print_remarks(on_reading, !options.quiet);
  const std::filesystem::path folder = options.out.empty() ? default_folder(resolved["name"].text)
                                                           : std::filesystem::path(options.out);
  ResultsFolder::check(folder);
  const Study study(std::move(resolved));
  print_remarks(study.experiment.remarks, !options.quiet);

  const std::vector<Outcome> outcomes = run_with_progress(study, folder, options);
  warn_of_cut_runs(study, outcomes);
  if (!options.quiet) {
    print_outcomes(study, outcomes);
    fmt::print("Results: {}\n", folder.string());
    std::fflush(stdout);
  }
  if (options.no_plots) return;
  try {
    draw_figures(folder);
    if (!options.quiet) fmt::print("Report: {}\n", (folder / "report.html").string());
  } catch (const PythonMissing& missing) {
    print_diagnostic("warning: ", fmt::format("{}; then run: gossipsim plot {}", missing.what(),
                                              folder.string()));
  }
}

}  // namespace gossipsim
