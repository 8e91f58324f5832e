#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/study/present_epoch.hpp"

namespace gossipsim {

/// What a replay colours an agent by: its squared distance to the optimum, or for a model that has
/// none, its mean loss on some of the training rows.
class AgentErrors {
 public:
  /// As for a PresentEpoch.
  AgentErrors(const Experiment& experiment, const Process& process);

  static bool exist_for(const Experiment& experiment) {
    return experiment.optimum || (!experiment.model->is_convex && experiment.model->data);
  }

  /// Until this is called, errors are those of the earlier epoch.
  void follow_epoch();
  const PresentEpoch& epoch() const { return epoch_; }

  double of(std::span<const double> x);
  /// The agents' mean, as `run` gives it.
  static double in(const Sample& sample, const Experiment& experiment);

 private:
  void draw_rows();

  PresentEpoch epoch_;
  std::vector<std::uint32_t> rows_;
  std::map<double, double> loss_by_size_;  // Most events leave x as it was.
};

}  // namespace gossipsim
