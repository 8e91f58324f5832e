#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "sim/study/run_result.hpp"

namespace gossipsim {

/// How the replications of one algorithm ended.
class Outcome {
 public:
  struct Medians {
    double time, updates, messages, error, consensus, gap;
  };

  void add(const RunResult& run);

  const std::map<Ending, std::size_t>& endings() const { return endings_; }
  /// Of the final samples. A diverged run counts as infinitely bad.
  Medians medians() const;

 private:
  std::map<Ending, std::size_t> endings_;
  std::vector<Sample> finals_;
};

}  // namespace gossipsim
