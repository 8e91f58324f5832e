#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "sim/measures/late_mean.hpp"
#include "sim/results/run_result.hpp"
#include "sim/study/counted_agents.hpp"
#include "sim/study/present_epoch.hpp"

namespace gossipsim {

/// Measures the agents that count, from outside. They never see what it finds.
class Meter {
 public:
  Meter(const Experiment& experiment, Process& process);
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;

  /// To be called whenever the process has moved. Until then, what is found is kept.
  void refresh() {
    found_.error = found_.gap = std::nullopt;
    found_.reading.reset();
  }

  /// The time at which `mean_error` next needs a `look`.
  double next_look() const { return mean_error_ ? mean_error_->due() : kInfinity; }
  void look() { mean_error_->add(error()); }
  const PresentEpoch& epoch() const { return epoch_; }

  /// (1/N) Σ ‖x_v − x*‖²; without a reference optimum, the same about 0.
  double error();
  /// A measure that the scenario offers, recorded or not. For `limit`, see Reading.
  double read(const Column& measure, double limit);
  /// Whether what `read` has cost so far is still in proportion to the training, or the last one
  /// is too long ago.
  bool is_within_means() const;
  /// ‖Δx‖/‖x‖ over all agents, since the last call. Not a number while x stays 0.
  double relative_change();
  Sample sample(bool with_added_measures, bool may_estimate = false);
  /// Replaces a sample's estimates, given the states that it was taken of.
  void make_exact(Sample& sample, std::span<const double> states) const;
  /// Of all agents, whether they count or not.
  std::vector<double> states();

 private:
  struct Found {
    std::optional<double> error;
    std::optional<double> gap;
    std::vector<double> mean;
    std::optional<Reading> reading;
  };

  template <class Visitor>
  void for_each_block(Visitor visit);
  void follow_epoch();
  Reading& reading();
  double rows_trained_on() const;
  double consensus();
  double gap();
  double mean_squared_distance(const std::vector<double>& tiled_point);

  const Experiment& experiment_;
  std::size_t dimension_;
  PresentEpoch epoch_;
  Process& all_;
  CountedAgents some_;
  Process& process_;  // One of those two.
  std::optional<LateMean> mean_error_;
  std::vector<double> block_;            // A few estimates at a time, so that they stay in cache.
  std::vector<double> tiled_reference_;  // x*, once for each estimate of a block.
  std::vector<double> previous_;
  double last_change_ = std::numeric_limits<double>::quiet_NaN();
  double rows_scored_ = 0;
  double rows_at_last_read_ = 0;
  double rows_at_last_sample_ = 0;
  Found found_;
};

}  // namespace gossipsim
