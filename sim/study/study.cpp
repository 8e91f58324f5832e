#include "sim/study/study.hpp"

#include <utility>

#include <tbb/global_control.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "core/support/memory.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/study/result_tables.hpp"
#include "sim/study/results_folder.hpp"
#include "sim/study/run.hpp"
#include "sim/study/summary.hpp"

namespace gossipsim {

Study::Study(Node resolved)
    : scenario(std::move(resolved)),
      experiment(build_experiment(scenario)),
      plots(choose_plots(scenario, experiment)) {}

std::vector<Outcome> run_study(const Study& study, const std::filesystem::path& folder,
                               const Execution& execution) {
  const Experiment& experiment = study.experiment;
  const std::uint64_t replications = study.scenario["replications"].count();
  const std::uint64_t runs = replications * experiment.algorithms.size();
  ResultsFolder results(folder);
  ResultTables tables(experiment, results.staging(), execution.trace);
  std::vector<Outcome> outcomes(experiment.algorithms.size());

  std::uint64_t next = 0;
  const auto hand_out = [&](tbb::flow_control& flow) {
    if (next == runs) flow.stop();
    const std::uint64_t run = next++;
    return RunId{0, static_cast<std::uint32_t>(run / replications),
                 static_cast<std::uint32_t>(run % replications)};
  };
  const auto run = [&](const RunId& id) {
    double reported = 0;
    const auto report = [&](double share) {
      execution.on_progress((share - std::exchange(reported, share)) / static_cast<double>(runs));
    };
    const auto trace = tables.open_trace(id);
    RunResult result = simulate(experiment, id, {trace.get(), report});
    if (trace) trace->close();
    report(1);
    return result;
  };
  const auto store = [&](const RunResult& result) {
    tables.add(result);
    outcomes[result.id.algorithm].add(result);
  };
  // Results are stored in order, so the files do not depend on which thread ran what.
  const double largest_run = std::ranges::max(experiment.algorithms, {}, &Algorithm::memory).memory;
  const auto jobs = static_cast<std::size_t>(
      std::clamp(memory_budget() / (largest_run + 1), 1.0, static_cast<double>(execution.jobs)));
  const tbb::global_control threads(tbb::global_control::max_allowed_parallelism, jobs);
  tbb::task_arena(static_cast<int>(jobs)).execute([&] {
    tbb::parallel_pipeline(
        16 * jobs, tbb::make_filter<void, RunId>(tbb::filter_mode::serial_in_order, hand_out) &
                       tbb::make_filter<RunId, RunResult>(tbb::filter_mode::parallel, run) &
                       tbb::make_filter<RunResult, void>(tbb::filter_mode::serial_in_order, store));
  });

  tables.close();
  write_file(results.staging() / "scenario.yaml", to_yaml(study.scenario));
  write_file(results.staging() / "summary.json", summarize(study, outcomes));
  results.commit();
  return outcomes;
}

}  // namespace gossipsim
