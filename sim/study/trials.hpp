#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "sim/results/tuning.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Trials count their replications from here, so a step is never chosen on the runs that judge it.
inline constexpr std::uint32_t kFirstTrialReplication = std::uint32_t{1} << 31;

/// An algorithm's tuning before any trial; nothing if it is not tuned.
std::optional<Tuning> plan_tuning(const Experiment& experiment, const Algorithm& algorithm);

/// Makes the trials of one algorithm.
class Trials {
 public:
  /// `first` is that of replication 0, and `draws` has one for each run of a trial. `poll` is
  /// called often, and may throw.
  Trials(const Tuning& tuning, std::uint32_t algorithm, std::shared_ptr<const Experiment> first,
         std::vector<std::shared_ptr<const Experiment>> draws, std::function<void()> poll);

  Trial make(const std::vector<double>& values, const Trial* best) const;

 private:
  /// Gives the experiment the stop and the samples of a trial, in which `record` plays no part.
  void prepare(Experiment& experiment, const Experiment& draw, bool needs_tail) const;

  const Tuning& tuning_;
  std::uint32_t algorithm_;
  std::shared_ptr<const Experiment> first_;
  std::vector<std::shared_ptr<const Experiment>> draws_;
  std::function<void()> poll_;
  Columns ranking_;  // All that a trial records, with their slots there.
};

}  // namespace gossipsim
