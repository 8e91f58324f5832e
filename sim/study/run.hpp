#pragma once

#include <functional>

#include "sim/engine/trace.hpp"
#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

struct RunHooks {
  TraceSink* trace = nullptr;
  /// Called a few times a second with the share of the budget spent. It may throw to end the run.
  std::function<void(double)> on_progress;
};

/// Runs one replication of one algorithm to its end.
RunResult simulate(const Experiment& experiment, const RunId& id, const RunHooks& hooks = {});

/// The same for a process that the caller has launched with the hooks' trace, and so can watch.
RunResult drive(Process& process, const Experiment& experiment, const RunId& id,
                const RunHooks& hooks);

}  // namespace gossipsim
