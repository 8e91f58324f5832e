#include "sim/study/sample_grid.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "sim/algorithms/timing.hpp"

namespace gossipsim {
namespace {

constexpr double kLogTimeRange = 1e4;
constexpr double kSamplesPerDoubling = 32;
constexpr double kMostEarlierRanges = 3;

double pace_of(const Model& model) {
  if (model.rules.refines_samples) return Timing(model).greatest_rate();
  const Clocks& clocks = model.network.clocks;
  for (AgentIndex agent = 0; agent < clocks.values.size(); ++agent) {
    if (clocks.rate(agent) > 0) return clocks.rate(agent);
  }
  return 0;
}

// A power of two, well below the time between two wake-ups of an agent.
double time_unit(const Model& model) {
  const double pace = pace_of(model);
  return pace > 0 ? std::exp2(std::floor(-std::log2(pace)) - 4) : 1;
}

bool may_end_early(const StopRule& stop) {
  const int limits = static_cast<int>(stop.budget.time < kInfinity) +
                     static_cast<int>(stop.budget.updates != kUnlimited) +
                     static_cast<int>(stop.budget.messages != kUnlimited) +
                     static_cast<int>(stop.budget.bounds_bits_or_passes());
  return stop.has_target() || stop.relative_change || limits > 1;
}

}  // namespace

SampleGrid::SampleGrid(const Experiment& experiment)
    : network_(&experiment.model->network),
      recording_(experiment.recording),
      end_(experiment.stop.budget.time) {
  if (recording_.by_updates) {
    const std::uint64_t updates = experiment.stop.budget.updates;
    end_ = updates == kUnlimited ? kInfinity : static_cast<double>(updates);
  } else {
    unit_ = time_unit(*experiment.model);
  }
  if (end_ < kInfinity && may_end_early(experiment.stop) && experiment.model->rules.refines_samples)
    start_finer();
}

void SampleGrid::start_finer() {
  const auto points = static_cast<double>(recording_.points);
  if (!recording_.logarithmic) {
    while (stride_ * end_ / points >= 2 * unit_) stride_ /= 2;
  } else if (!recording_.by_updates) {
    const double ranges = std::log(end_ / unit_) / std::log(kLogTimeRange) - 1;
    index_ = -std::floor(std::clamp(ranges, 0.0, kMostEarlierRanges) * (points - 1));
  }
}

double SampleGrid::position(double index) const {
  const auto points = static_cast<double>(recording_.points);
  double exact = 0;
  if (end_ == kInfinity) {
    exact = unit_ * (recording_.logarithmic ? std::exp2((index - 1) / kSamplesPerDoubling) : index);
  } else if (index >= points) {
    return index == points ? end_ : kInfinity;
  } else if (recording_.logarithmic) {
    exact = end_ /
            std::pow(recording_.by_updates ? end_ : kLogTimeRange, (points - index) / (points - 1));
  } else {
    exact = index * end_ / points;
  }
  return recording_.by_updates ? std::ceil(exact) : network_->snap(exact);
}

std::vector<double> SampleGrid::positions() const {
  std::vector<double> all{0};
  for (std::size_t index = 1; index <= recording_.points; ++index) {
    const double place = position(static_cast<double>(index));
    if (place > all.back()) all.push_back(place);
  }
  return all;
}

double SampleGrid::place_of(const Sample& sample) const {
  return recording_.by_updates ? static_cast<double>(sample.updates) : sample.time;
}

void SampleGrid::add(const Sample& sample) {
  taken_.push_back({sample, index_, index_});
  while (end_ == kInfinity && taken_.size() > recording_.points + 1) thin();
  const double reached = place_of(sample);
  for (; due_ <= reached; due_ = position(index_)) {
    if (end_ < kInfinity) taken_.back().last_index = index_;
    index_ += stride_ - std::fmod(index_, stride_);
  }
  thin_for(reached);
}

void SampleGrid::keep(const Sample& sample) { kept_.push_back(sample); }

void SampleGrid::thin_for(double reached) {
  while (stride_ < 1 && reached > position(stride_ * static_cast<double>(recording_.points))) {
    thin();
    index_ = std::ceil(index_ / stride_) * stride_;
    due_ = position(index_);
  }
}

void SampleGrid::thin() {
  stride_ *= 2;
  std::erase_if(taken_, [this](const Taken& taken) {
    return std::floor(taken.last_index / stride_) * stride_ < taken.first_index;
  });
}

std::vector<Sample> SampleGrid::finish(const Sample& last) {
  thin_for(place_of(last));
  // A logarithmic grid that began earlier keeps as many decades as any other.
  const auto points = static_cast<double>(recording_.points);
  const double too_early =
      recording_.logarithmic && end_ < kInfinity ? std::min(index_, points) - points : -kInfinity;
  std::vector<Sample> curve;
  for (const Taken& taken : taken_) {
    if (curve.empty() || taken.last_index > too_early) curve.push_back(taken.sample);
  }
  const auto moment = [](const Sample& sample) { return std::pair(sample.time, sample.updates); };
  for (const Sample& sample : kept_) {
    const auto place = std::ranges::lower_bound(curve, moment(sample), {}, moment);
    if (place != curve.end() && moment(*place) == moment(sample)) {
      *place = sample;
    } else {
      curve.insert(place, sample);
    }
  }
  if (!curve.empty() && moment(curve.back()) == moment(last)) curve.pop_back();
  curve.push_back(last);
  return curve;
}

}  // namespace gossipsim
