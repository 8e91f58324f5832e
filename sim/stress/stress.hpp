#pragma once
// Searches for the faults that break a scenario's algorithms, under every front.

#include <functional>
#include <vector>

#include "sim/stress/inquiry.hpp"

namespace gossipsim::stress {

class StressTest {
 public:
  /// Checks the scenario, and tunes it if it asks for that. Throws InputError. The sweep must
  /// outlive it.
  StressTest(const Sweep& sweep, const Workers& workers);

  const Remarks& remarks() const { return remarks_; }

  /// By algorithm, then fault. `on_share` is told the share done, by one worker at a time.
  std::vector<Finding> run(const Options& options, Workers workers,
                           const std::function<void(double)>& on_share) const;

 private:
  Remarks remarks_;
  std::vector<Subject> subjects_;
};

}  // namespace gossipsim::stress
