#pragma once
// Runs and searches as bytes between processes. An empty job means that none is left.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sim/study/study.hpp"

namespace gossipsim {

/// Hands out jobs and takes their results, for a source here or in another process.
struct JobQueue {
  std::function<std::string()> next_job;
  std::function<void(std::string_view)> take_result;
};

JobQueue queue_of(RunSource& source);
JobQueue queue_of(SearchSource& source);

/// These stand for the source behind a queue.
class RemoteRuns final : public RunSource {
 public:
  explicit RemoteRuns(JobQueue queue) : queue_(std::move(queue)) {}

  std::optional<RunId> next() override;
  void finish(RunResult run) override;

 private:
  JobQueue queue_;
};

class RemoteSearches final : public SearchSource {
 public:
  explicit RemoteSearches(JobQueue queue) : queue_(std::move(queue)) {}

  std::optional<Search> next() override;
  void save(const Search& search) override;

 private:
  JobQueue queue_;
};

}  // namespace gossipsim
