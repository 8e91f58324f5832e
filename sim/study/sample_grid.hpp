#pragma once

#include <cstdint>
#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Where along its axis a run is sampled, and the samples taken so far.
///
/// When `stop` sets no end on that axis, the grid starts fine and drops every other sample whenever
/// it is full. So grids of runs of different length nest in each other.
class SampleGrid {
 public:
  explicit SampleGrid(const Experiment& experiment);

  /// The time or the count of updates at which the next sample is due; infinite after the last.
  double due() const { return due_; }
  void add(const Sample& sample);

  /// Every place at which a run that goes to its limit is sampled. There must be such a limit.
  std::vector<double> positions() const;

  /// Appends the run's last state, unless that was just sampled, and hands the curve over.
  std::vector<Sample> finish(const Sample& last);

 private:
  double position(std::uint64_t index) const;
  void thin();

  Recording recording_;
  double end_;
  double unit_ = 1;
  std::uint64_t index_ = 0;
  std::uint64_t stride_ = 1;
  double due_ = 0;
  std::vector<Sample> samples_;
  std::vector<std::uint64_t> indices_;
};

}  // namespace gossipsim
