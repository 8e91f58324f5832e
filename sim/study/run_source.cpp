#include "sim/study/run_source.hpp"

#include <atomic>
#include <utility>

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "sim/results/csv.hpp"
#include "sim/results/run_record.hpp"
#include "sim/study/run.hpp"
#include "sim/study/trace_file.hpp"

namespace gossipsim {
namespace {

// Ends a run because another thread has failed.
struct Abandoned {};

RunResult make_run(const Experiment& experiment, const RunId& id, const Workers& workers,
                   const std::atomic<bool>& failed) {
  std::optional<TraceFile> trace;
  if (!workers.trace_folder.empty()) {
    trace.emplace(trace_path(workers.trace_folder, id),
                  fmt::format("{},{},{}", id.point,
                              csv_text(experiment.algorithms[id.algorithm].label), id.replication),
                  *experiment.model->graph);
  }
  double reported = 0;
  RunResult run =
      simulate(experiment, id, {trace ? &*trace : nullptr, [&](double share) {
                                  if (failed) throw Abandoned();
                                  workers.on_progress(share - std::exchange(reported, share));
                                }});
  if (trace) trace->close();
  workers.on_progress(-reported);
  return run;
}

}  // namespace

std::filesystem::path trace_path(const std::filesystem::path& folder, const RunId& id) {
  return folder / fmt::format("trace-{}-{}-{}", id.point, id.algorithm, id.replication);
}

void work_off(RunSource& source, Experiments& experiments, const Workers& workers) {
  std::atomic<bool> failed = false;
  const auto work = [&] {
    try {
      while (const auto id = failed ? std::nullopt : source.next()) {
        source.finish(*id, encode_run(make_run(*experiments.for_run(*id), *id, workers, failed)));
      }
    } catch (const Abandoned&) {
      return;
    } catch (...) {
      failed = true;
      throw;
    }
  };
  if (workers.threads == 1) return work();
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, workers.threads);
  tbb::task_arena(static_cast<int>(workers.threads)).execute([&] {
    tbb::task_group group;
    for (std::size_t thread = 0; thread < workers.threads; ++thread) group.run(work);
    group.wait();
  });
}

}  // namespace gossipsim
