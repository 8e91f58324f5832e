#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sim/engine/roster.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Who counts in a run at the moment, their F and its minimizer. All that judges a run reads this.
class PresentEpoch {
 public:
  /// Of a process that has not yet moved. Both must outlive it.
  PresentEpoch(const Experiment& experiment, const Process& process);

  /// Returns whether the process has come to another epoch.
  bool follow();

  const Roster& roster() const { return roster_; }
  /// Empty if all always count.
  const std::vector<AgentIndex>& counted() const { return counted_; }
  /// These two share no state with the run's costs. An objective may be no Problem.
  const Objective& objective() const;
  const Problem* problem() const { return problem_.get(); }
  /// Empty with `reference: false`.
  std::span<const double> minimizer() const;
  /// ‖x* − its first value‖².
  double shift() const { return shift_; }
  /// When it first met an optimum that is less sure than the experiment's.
  std::optional<double> time_of_doubt() const { return time_of_doubt_; }

 private:
  void take_problem(std::shared_ptr<const Problem> problem);
  void enter();

  const Experiment& experiment_;
  const Process& process_;
  Roster roster_;
  std::uint64_t period_ = 0;
  std::vector<AgentIndex> counted_;
  std::shared_ptr<const Problem> problem_;
  std::shared_ptr<const Optimum> optimum_;  // Null if it is the experiment's.
  std::vector<double> first_minimizer_;
  double shift_ = 0;
  std::optional<double> time_of_doubt_;
};

}  // namespace gossipsim
