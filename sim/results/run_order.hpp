#pragma once

#include <cstdint>
#include <vector>

#include "sim/results/run_result.hpp"

namespace gossipsim {

/// Numbers a study's runs as its files list them: by point, then algorithm, then replication.
class RunOrder {
 public:
  void add_point(std::uint32_t algorithms, std::uint32_t replications);

  std::uint64_t runs() const { return firsts_.back(); }
  std::uint64_t index(const RunId& id) const;
  bool holds(const RunId& id) const;

  /// The order in which runs are made: a replication's algorithms follow each other, so that they
  /// share its graph and data while those are in memory.
  RunId scheduled(std::uint64_t position) const;

 private:
  std::vector<std::uint64_t> firsts_{0};
  std::vector<std::uint32_t> replications_;
};

/// Every `count`-th run, from run `index`.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  bool holds(std::uint64_t run) const { return run % count == index; }
  bool operator==(const Shard&) const = default;
};

}  // namespace gossipsim
