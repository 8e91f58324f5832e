#include "sim/study/study.hpp"

#include <algorithm>
#include <atomic>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/support/memory.hpp"
#include "core/text/log.hpp"
#include "sim/study/resumption.hpp"
#include "sim/study/run.hpp"
#include "sim/study/sharing.hpp"
#include "sim/study/tuner.hpp"

namespace gossipsim {
namespace {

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
  const std::function<void(double)> report = reporter(workers, failed);
  RunResult run = simulate(experiment, id, {trace.get(), std::cref(report)});
  if (trace) trace->close();
  run.warnings.insert(run.warnings.end(), drawn.new_warnings.begin(), drawn.new_warnings.end());
  log_run(run, experiment.algorithms[id.algorithm].label);
  source.finish(std::move(run));
  report(1);
}

}  // namespace

Study::Study(Sweep sweep, Depth depth, const std::optional<Plan>& begun)
    : sweep_(std::move(sweep)),
      depth_(depth),
      experiments_(sweep_,
                   begun ? saved_steps(sweep_, *begun) : std::vector<std::vector<SavedSteps>>()),
      planned_(plan_study(sweep_, experiments_, depth)) {}

void Study::tune(SearchSource& source, const Workers& workers) {
  if (const Workers crew = fitting(workers); crew.apart && crew.count > 1)
    return crew.apart->serve(source, crew, std::bind_front(&Study::tune, this));
  share_out(fitting(workers), [&](const std::atomic<bool>& failed) {
    const std::optional<Search> search = source.next();
    if (!search) return false;
    finish_search(*search, plan().points[search->point].algorithms[search->algorithm], experiments_,
                  source, reporter(workers, failed));
    return true;
  });
}

void Study::adopt(const std::vector<Search>& searches) {
  for (const Search& search : searches) plan_choice(planned_.plan, search, experiments_, depth_);
  experiments_.use_choices(searches);
}

void Study::work_off(RunSource& source, const Workers& workers) {
  if (const Workers crew = fitting(workers); crew.apart && crew.count > 1)
    return crew.apart->serve(source, crew, std::bind_front(&Study::work_off, this));
  share_out(fitting(workers), [&](const std::atomic<bool>& failed) {
    const std::optional<RunId> id = source.next();
    if (id) make_run(experiments_, *id, source, workers, failed);
    return id.has_value();
  });
}

Workers Study::fitting(Workers workers) const {
  workers.count = static_cast<std::size_t>(
      std::min({memory_budget() / (planned_.largest_run_bytes + 1),
                static_cast<double>(plan().order().runs()), static_cast<double>(workers.count)}));
  return workers;
}

}  // namespace gossipsim
