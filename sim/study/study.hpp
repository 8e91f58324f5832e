#pragma once
// The one way to run a study, under every front. It knows nothing of files, threads or ranks: those
// come in as a RunSource and as Workers.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/trace.hpp"
#include "sim/study/planning.hpp"
#include "sim/study/searches.hpp"

namespace gossipsim {

/// Hands out runs and takes them back finished. Any thread may call it.
class RunSource {
 public:
  virtual ~RunSource() = default;

  /// Nothing once all are handed out.
  virtual std::optional<RunId> next() = 0;
  virtual void finish(RunResult run) = 0;
};

using TraceOpener = std::function<std::unique_ptr<TraceSink>(const Experiment&, const RunId&)>;

/// Hands out jobs and takes their results as bytes. An empty job means that none is left.
struct JobQueue {
  std::function<std::string()> next_job;
  std::function<void(std::string_view)> take_result;
};

struct Workers;

/// Workers that share no memory with the study's source.
class WorkersApart {
 public:
  template <class Source>
  using Work = std::function<void(Source&, const Workers&)>;

  virtual ~WorkersApart() = default;

  /// Has each of the workers call `work`, with a stand-in for the source and as the only worker.
  virtual void serve(const JobQueue& source, const Workers& workers,
                     const Work<const JobQueue>& work) const = 0;
  virtual void serve(RunSource& source, const Workers& workers,
                     const Work<RunSource>& work) const = 0;
  virtual void serve(SearchSource& source, const Workers& workers,
                     const Work<SearchSource>& work) const = 0;
};

struct Workers {
  std::size_t count = 1;
  /// Calls `work` so many times at once, and passes on an exception. Not needed for one worker.
  std::function<void(std::size_t count, const std::function<void()>& work)> spread;
  /// Optional.
  TraceOpener open_trace;
  /// Optional. Called from any worker with the progress since its last call, in runs. It may throw
  /// to stop the work, which loses only the runs under way.
  std::function<void(double)> on_progress;
  /// In place of `spread`.
  std::shared_ptr<const WorkersApart> apart;
};

class Study {
 public:
  /// Builds and checks every point. Throws InputError. A study that was `begun` earlier keeps the
  /// steps that it saved.
  Study(Sweep sweep, Depth depth, const std::optional<Plan>& begun = {});
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  const Plan& plan() const { return planned_.plan; }

  /// Finishes searches until the source has none left. Progress is counted in searches.
  void tune(SearchSource& source, const Workers& workers);
  /// Gives the plan and all later runs the steps that these searches chose. Once, before the runs.
  void adopt(const std::vector<Search>& searches);

  /// Makes runs until the source has none left, on as many of the workers as fit in memory.
  void work_off(RunSource& source, const Workers& workers);

 private:
  /// As many of them as there are runs, and as fit in memory.
  Workers fitting(Workers workers) const;

  Sweep sweep_;
  Depth depth_;
  Experiments experiments_;
  PlannedStudy planned_;
};

}  // namespace gossipsim
