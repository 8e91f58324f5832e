#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "sim/results/plan.hpp"

namespace gossipsim {

/// Hands out a study's searches, each as far as it has come, and is told of every step of theirs.
/// Any thread may call it.
class SearchSource {
 public:
  virtual ~SearchSource() = default;

  /// Nothing once all are handed out.
  virtual std::optional<Search> next() = 0;
  /// After each new trial, which is the last, and once more with the choice.
  virtual void save(const Search& search) = 0;
};

/// Those of a plan's searches that belong to one shard, in memory.
class SearchList : public SearchSource {
 public:
  explicit SearchList(const Plan& plan, const Shard& shard = {});

  std::optional<Search> next() override;
  void save(const Search& search) override;

  /// These are not for threads.
  const std::vector<Search>& all() const { return searches_; }
  std::size_t unfinished() const;
  /// Null if the list has no such search.
  Search* find(std::uint32_t point, std::uint32_t algorithm);

 private:
  std::vector<Search> searches_;  // By point, then algorithm.
  std::size_t position_ = 0;
  std::mutex mutex_;
};

}  // namespace gossipsim
