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
struct Desk {
  std::function<std::string()> next_job;
  std::function<void(std::string_view)> take_result;
};

Desk desk_of(RunSource& source);
Desk desk_of(SearchSource& source);

/// These stand for the source behind a desk.
class RemoteRuns final : public RunSource {
 public:
  explicit RemoteRuns(Desk desk) : desk_(std::move(desk)) {}

  std::optional<RunId> next() override;
  void finish(RunResult run) override;

 private:
  Desk desk_;
};

class RemoteSearches final : public SearchSource {
 public:
  explicit RemoteSearches(Desk desk) : desk_(std::move(desk)) {}

  std::optional<Search> next() override;
  void save(const Search& search) override;

 private:
  Desk desk_;
};

}  // namespace gossipsim
