#pragma once

#include <cstddef>
#include <limits>
#include <string_view>
#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Measures a run from outside. Agents never see what it finds.
class Meter {
 public:
  Meter(const Experiment& experiment, Process& process);

  /// (1/N) Σ ‖x_v − x*‖²; without a reference optimum, the same about 0.
  double error();
  /// At the agents' mean. There must be a reference optimum.
  double gap();
  /// The model must have that measure.
  double measure(std::string_view name);
  /// ‖Δx‖/‖x‖ over all agents, since the last call. Not a number while x stays 0.
  double relative_change();
  Sample sample();
  std::vector<double> states();

 private:
  template <class Visitor>
  void for_each_block(Visitor visit);
  /// It can give the error too, from the same reading.
  std::vector<double> mean(double* error = nullptr);
  double mean_squared_distance(const std::vector<double>& tiled_point);

  const Experiment& experiment_;
  Process& process_;
  std::size_t dimension_;
  std::vector<double> block_;            // A few estimates at a time, so that they stay in cache.
  std::vector<double> tiled_reference_;  // x*, once for each estimate of a block.
  std::vector<double> previous_;
  double last_change_ = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace gossipsim
