#include "sim/study/meter.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include <Eigen/Core>

#include "sim/algorithms/timing.hpp"
#include "sim/measures/row_scores.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kBlockEntries = 1024;

auto view(std::span<const double> values, std::size_t size) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), static_cast<Eigen::Index>(size));
}

double squared_distance(std::span<const double> block, std::span<const double> point) {
  return (view(block, block.size()) - view(point, block.size())).squaredNorm();
}

std::vector<double> tile(std::span<const double> point, std::size_t size) {
  std::vector<double> tiled(size);
  for (std::size_t at = 0; at < size; at += point.size()) std::ranges::copy(point, &tiled[at]);
  return tiled;
}

// A run as it once stood, for a measure that needs only the estimates.
class KeptStates final : public Process {
 public:
  KeptStates(std::span<const double> states, std::size_t dimension)
      : states_(states), dimension_(dimension) {}

  Pause advance(const Limits& /*limits*/) override { return Pause::kIdle; }
  double now() const override { return 0; }
  bool is_idle() const override { return true; }
  Counters counters() const override { return {}; }
  std::size_t estimates() const override { return states_.size() / dimension_; }
  void copy_estimates(AgentIndex first, std::span<double> out) override {
    std::ranges::copy(states_.subspan(first * dimension_, out.size()), out.begin());
  }
  std::size_t message_bytes() const override { return 0; }

 private:
  std::span<const double> states_;
  std::size_t dimension_;
};

std::optional<LateMean> mean_error_for(const Experiment& experiment) {
  const Timeline& timeline = experiment.model->network.timeline;
  if (!timeline.changes_costs() || !experiment.optimum) return std::nullopt;
  const Limits& budget = experiment.stop.budget;
  const Timing timing(*experiment.model);
  const double span = budget.bounds_a_count() || !(budget.time > 0 && budget.time < kInfinity)
                          ? std::min(timeline.period, 1 / timing.greatest_rate())
                          : budget.time;
  // An error may come and go within one wake-up of each agent.
  const double gap = std::min(timeline.period, 0.5 / timing.mean_rate());
  return LateMean(span / LateMean::kMostSpans, gap);
}

}  // namespace

Meter::Meter(const Experiment& experiment, Process& process)
    : experiment_(experiment),
      dimension_(experiment.model->objective->dimension()),
      epoch_(experiment, process),
      all_(process),
      some_(process, epoch_.counted(), dimension_),
      process_(epoch_.counted().empty() ? all_ : some_),
      mean_error_(mean_error_for(experiment)),
      block_(dimension_ *
             std::clamp<std::size_t>(kBlockEntries / dimension_, 1, process.estimates())),
      tiled_reference_(experiment.optimum ? tile(epoch_.minimizer(), block_.size()) : block_) {}

void Meter::follow_epoch() {
  if (epoch_.follow() && experiment_.optimum)
    tiled_reference_ = tile(epoch_.minimizer(), block_.size());
}

template <class Visitor>
void Meter::for_each_block(Visitor visit) {
  const std::size_t total = process_.estimates() * dimension_;
  for (std::size_t offset = 0; offset < total; offset += block_.size()) {
    const std::span<double> block(block_.data(), std::min(block_.size(), total - offset));
    process_.copy_estimates(offset / dimension_, block);
    visit(block, offset);
  }
}

double Meter::mean_squared_distance(const std::vector<double>& tiled_point) {
  double sum = 0;
  for_each_block([&](std::span<const double> block, std::size_t /*offset*/) {
    sum += squared_distance(block, tiled_point);
  });
  return sum / static_cast<double>(process_.estimates());
}

double Meter::error() {
  if (found_.error) return *found_.error;
  follow_epoch();
  return found_.error.emplace(mean_squared_distance(tiled_reference_));
}

double Meter::relative_change() {
  follow_epoch();
  previous_.resize(process_.estimates() * dimension_);
  double change = 0;
  double size = 0;
  for_each_block([&](std::span<const double> block, std::size_t offset) {
    const auto before = view(std::span(previous_).subspan(offset), block.size());
    change += (view(block, block.size()) - before).squaredNorm();
    size += before.squaredNorm();
    std::ranges::copy(block, &previous_[offset]);
  });
  return last_change_ = std::sqrt(change / size);
}

Reading& Meter::reading() {
  if (found_.reading) return *found_.reading;
  follow_epoch();
  // Averaging offsets from x* keeps the mean accurate when the agents are very near it.
  std::vector<double> offsets(block_.size());
  double squares = 0;
  for_each_block([&](std::span<const double> block, std::size_t /*offset*/) {
    squares += squared_distance(block, tiled_reference_);
    for (std::size_t i = 0; i < block.size(); ++i) offsets[i] += block[i] - tiled_reference_[i];
  });
  const auto count = static_cast<double>(process_.estimates());
  found_.error = squares / count;
  std::vector<double>& mean = found_.mean;
  mean.assign(dimension_, 0);
  for (std::size_t j = 0; j < dimension_; ++j) {
    for (std::size_t i = j; i < offsets.size(); i += dimension_) mean[j] += offsets[i];
    mean[j] = tiled_reference_[j] + mean[j] / count;
  }
  return found_.reading.emplace(
      Reading{mean, epoch_.minimizer(), process_, epoch_.objective(), epoch_.problem(),
              epoch_.shift(), mean_error_ ? mean_error_->at(process_.now(), squares / count) : 0});
}

double Meter::consensus() {
  follow_epoch();
  if (process_.estimates() == 1 || process_.has_server()) return 0;
  return mean_squared_distance(tile(reading().mean, block_.size()));
}

double Meter::gap() {
  if (!found_.gap) found_.gap = gap_at(reading().mean, reading());
  return *found_.gap;
}

double Meter::read(const Column& measure, double limit) {
  if (measure.number == &Sample::error) return error();
  if (measure.number == &Sample::consensus) return consensus();
  if (measure.number == &Sample::gap) return gap();
  reading().limit = limit;
  reading().affordable_rows = kInfinity;
  const double value = experiment_.model->measures[measure.slot].of(reading());
  if (reading().rows_scored > 0) rows_at_last_read_ = rows_trained_on();
  rows_scored_ += std::exchange(reading().rows_scored, 0);
  return value;
}

double Meter::rows_trained_on() const {
  const auto& data = experiment_.model->data;
  return data ? process_.counters().passes * static_cast<double>(data->rows()) : 0;
}

// A row costs three times as much to train on as to score, or more.
bool Meter::is_within_means() const {
  // About a fifth of a second is always spared, but less for one of tuning's many trials.
  const double spared = (experiment_.stop.may_hold_past_budget ? 20 : 200) * few_rows(dimension_);
  if (rows_scored_ <= spared) return true;
  constexpr double kMostGrowthUnseen = 1.03;
  const double trained = rows_trained_on();
  return rows_scored_ <= spared + 2 * trained || trained > kMostGrowthUnseen * rows_at_last_read_;
}

Sample Meter::sample(bool with_added_measures, bool may_estimate) {
  reading().limit = reading().affordable_rows = kInfinity;
  if (may_estimate) {
    const double rows = rows_trained_on();
    reading().affordable_rows = rows - std::exchange(rows_at_last_sample_, rows);
  }
  const Counters counters = process_.counters();
  Sample sample{.time = process_.now(),
                .updates = counters.updates,
                .messages = counters.messages,
                .error = error(),
                .consensus = consensus(),
                .gap = experiment_.optimum ? gap() : 0,
                .bits = static_cast<double>(counters.bits),
                .passes = counters.passes};
  if (experiment_.recording.trajectories) sample.states = states();
  if (!with_added_measures) return sample;
  for (const Measure& measure : experiment_.recording.measures)
    sample.measures.push_back(measure.of(reading()));
  if (!experiment_.recording.relative_changes.empty()) sample.measures.push_back(last_change_);
  return sample;
}

void Meter::make_exact(Sample& sample, std::span<const double> states) const {
  KeptStates all(states, dimension_);
  CountedAgents some(all, epoch_.counted(), dimension_);
  Process& kept = epoch_.counted().empty() ? static_cast<Process&>(all) : some;
  const Problem& problem = *epoch_.problem();
  const std::vector<double> mean = exact_mean(kept, dimension_);
  const Reading reading{mean, {}, kept, problem, &problem};
  const std::vector<Measure>& measures = experiment_.recording.measures;
  for (std::size_t slot = 0; slot < measures.size(); ++slot) {
    if (measures[slot].may_be_estimated) sample.measures[slot] = measures[slot].of(reading);
  }
}

std::vector<double> Meter::states() {
  std::vector<double> all(all_.estimates() * dimension_);
  all_.copy_estimates(0, all);
  return all;
}

}  // namespace gossipsim
