#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"
#include "sim/scenario/sweep.hpp"

namespace gossipsim {

/// A study's experiments, built as runs need them and dropped afterwards, so that a sweep over
/// large graphs never holds them all.
class Experiments {
 public:
  explicit Experiments(const Sweep& sweep) : sweep_(sweep) {}

  /// Builds the next point for inspection. Small ones are kept for their runs. Not for threads.
  std::shared_ptr<const Experiment> inspect(std::uint32_t point, const Node& scenario);

  struct Drawn {
    std::shared_ptr<const Experiment> experiment;
    std::vector<std::string> new_warnings;  ///< Those that replication 0 did not have.
  };

  /// From any thread. Throws InputError if a later draw does not suit the scenario.
  Drawn for_run(const RunId& id);

 private:
  struct Slot {
    std::uint32_t point;
    std::uint32_t draw;
    std::mutex building;
    std::shared_ptr<const Experiment> experiment;
  };

  std::shared_ptr<const Experiment> get(std::uint32_t point, std::uint32_t draw);

  const Sweep& sweep_;
  std::mutex mutex_;
  std::map<std::uint32_t, std::shared_ptr<const Experiment>> kept_;
  double kept_bytes_ = 0;
  std::shared_ptr<const Experiment> last_inspected_;
  std::deque<std::shared_ptr<Slot>> recent_;
};

}  // namespace gossipsim
