#pragma once

#include <vector>

#include "sim/results/run_result.hpp"
#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Where along its axis a run is sampled, and the samples taken so far.
///
/// If a run's length is not known, the grid starts fine and drops every other sample whenever it is
/// full. So grids of runs of different length nest in each other, and a run that goes to the limit
/// of `stop` has `points` samples up to that.
class SampleGrid {
 public:
  explicit SampleGrid(const Experiment& experiment);

  /// The time or the count of updates at which the next sample is due; infinite after the last.
  double due() const { return due_; }
  void add(const Sample& sample);
  /// A sample beside the grid, which is never dropped.
  void keep(const Sample& sample);

  /// Every place at which a run that goes to its limit is sampled. There must be such a limit.
  std::vector<double> positions() const;

  /// Appends the run's last state, unless that was just sampled, and hands the curve over.
  std::vector<Sample> finish(const Sample& last);

 private:
  /// One step of a solver can pass several places of the grid.
  struct Taken {
    Sample sample;
    double first_index;
    double last_index;
  };

  void start_finer();
  double position(double index) const;
  double place_of(const Sample& sample) const;
  void thin_for(double reached);
  void thin();

  const Network* network_;
  Recording recording_;
  double end_;
  double unit_ = 1;
  double index_ = 0;  // `points` at the limit. A grid that starts finer has fractions.
  double stride_ = 1;
  double due_ = 0;
  std::vector<Taken> taken_;
  std::vector<Sample> kept_;
};

}  // namespace gossipsim
