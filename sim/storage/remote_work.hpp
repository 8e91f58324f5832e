#pragma once
// Runs and searches as bytes between processes.

#include <optional>
#include <utility>

#include "sim/study/study.hpp"

namespace gossipsim {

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
