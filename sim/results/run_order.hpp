#pragma once

#include <cstdint>
#include <vector>

#include "sim/results/run_result.hpp"

namespace gossipsim {

/// Numbers a study's runs as its files list them: by point, then algorithm, then replication.
class RunOrder {
 public:
  /// With `by_cases`, all runs of one algorithm at one point go to one shard, which alone tunes it.
  explicit RunOrder(bool by_cases = false) : by_cases_(by_cases) {}

  void add_point(std::uint32_t algorithms, std::uint32_t replications);

  std::uint64_t runs() const { return firsts_.back(); }
  std::uint64_t index(const RunId& id) const;
  bool holds(const RunId& id) const;
  /// Runs, or else cases, are dealt to so many shards in turn.
  std::uint64_t shard_of(const RunId& id, std::uint64_t shards) const;

  /// The order in which runs are made: a replication's algorithms follow each other, so that they
  /// share its graph and data while those are in memory.
  RunId scheduled(std::uint64_t position) const;

 private:
  bool by_cases_;
  std::vector<std::uint64_t> firsts_{0};
  std::vector<std::uint64_t> first_cases_{0};
  std::vector<std::uint32_t> replications_;
};

struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  bool operator==(const Shard&) const = default;
};

}  // namespace gossipsim
