#include "sim/study/study.hpp"

#include <algorithm>
#include <atomic>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "core/support/memory.hpp"
#include "core/text/log.hpp"
#include "sim/study/run.hpp"

namespace gossipsim {
namespace {

// Ends a run because another worker has failed.
struct Abandoned {};

void log_run(const RunResult& run, const std::string& label) {
  if (!logs_details()) return;
  const Sample& last = run.curve.back();
  log_line(
      LogLevel::kDetail,
      fmt::format("point {}: {}, replication {}: stopped by {} at time {:.6g}, after {} events "
                  "and {:.3g} s",
                  run.id.point, label, run.id.replication, name_of(run.ending), last.time,
                  run.counters.events(), last.seconds));
}

void make_run(Experiments& experiments, const RunId& id, RunSource& source, const Workers& workers,
              const std::atomic<bool>& failed) {
  const Experiments::Drawn drawn = experiments.for_run(id);
  const Experiment& experiment = *drawn.experiment;
  const std::unique_ptr<TraceSink> trace =
      workers.open_trace ? workers.open_trace(experiment, id) : nullptr;
  double reported = 0;
  const auto report = [&](double share) {
    if (failed) throw Abandoned();
    share = std::min(share, 1.0);
    if (workers.on_progress) workers.on_progress(share - std::exchange(reported, share));
  };
  RunResult run = simulate(experiment, id, {trace.get(), report});
  if (trace) trace->close();
  run.warnings.insert(run.warnings.end(), drawn.new_warnings.begin(), drawn.new_warnings.end());
  log_run(run, experiment.algorithms[id.algorithm].label);
  source.finish(std::move(run));
  report(1);
}

}  // namespace

Study::Study(Sweep sweep, Depth depth)
    : sweep_(std::move(sweep)),
      experiments_(sweep_),
      planned_(plan_study(sweep_, experiments_, depth)) {}

void Study::work_off(RunSource& source, const Workers& workers) {
  std::atomic<bool> failed = false;
  const auto work = [&] {
    try {
      while (const auto id = failed ? std::nullopt : source.next())
        make_run(experiments_, *id, source, workers, failed);
    } catch (const Abandoned&) {
      return;
    } catch (...) {
      failed = true;
      throw;
    }
  };
  const auto count = static_cast<std::size_t>(
      std::min({memory_budget() / (planned_.largest_run_bytes + 1),
                static_cast<double>(plan().order().runs()), static_cast<double>(workers.count)}));
  log_line(LogLevel::kDetail, fmt::format("workers: {}", std::max<std::size_t>(count, 1)));
  count > 1 ? workers.spread(count, work) : work();
}

}  // namespace gossipsim
