#include "sim/study/sample_grid.hpp"

#include <cmath>

namespace gossipsim {
namespace {

constexpr double kLogTimeRange = 1e4;
constexpr double kSamplesPerDoubling = 32;

// A power of two near the time between two wake-ups of the first agent that has any.
double time_unit(const Clocks& clocks) {
  for (AgentIndex agent = 0; agent < clocks.values.size(); ++agent) {
    if (clocks.rate(agent) > 0) return std::exp2(std::floor(-std::log2(clocks.rate(agent))) - 4);
  }
  return 1;
}

}  // namespace

SampleGrid::SampleGrid(const Experiment& experiment)
    : recording_(experiment.recording), end_(experiment.stop.budget.time) {
  if (recording_.by_updates) {
    const std::uint64_t updates = experiment.stop.budget.updates;
    end_ = updates == kUnlimited ? kInfinity : static_cast<double>(updates);
  } else {
    unit_ = time_unit(experiment.model->network.clocks);
  }
}

double SampleGrid::position(std::uint64_t index) const {
  const auto k = static_cast<double>(index);
  const auto points = static_cast<double>(recording_.points);
  double exact = 0;
  if (end_ == kInfinity) {
    exact = unit_ * (recording_.logarithmic ? std::exp2((k - 1) / kSamplesPerDoubling) : k);
  } else if (k >= points) {
    return k == points ? end_ : kInfinity;
  } else if (recording_.logarithmic) {
    exact =
        end_ / std::pow(recording_.by_updates ? end_ : kLogTimeRange, (points - k) / (points - 1));
  } else {
    exact = k * end_ / points;
  }
  return recording_.by_updates ? std::ceil(exact) : exact;
}

std::vector<double> SampleGrid::positions() const {
  std::vector<double> all{0};
  for (std::uint64_t index = 1; index <= recording_.points; ++index) {
    if (position(index) > all.back()) all.push_back(position(index));
  }
  return all;
}

void SampleGrid::add(const Sample& sample) {
  samples_.push_back(sample);
  indices_.push_back(index_);
  while (end_ == kInfinity && samples_.size() > recording_.points + 1) thin();
  const double reached = recording_.by_updates ? static_cast<double>(sample.updates) : sample.time;
  while (due_ <= reached) {
    index_ += stride_ - index_ % stride_;
    due_ = position(index_);
  }
}

void SampleGrid::thin() {
  stride_ *= 2;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < samples_.size(); ++i) {
    if (indices_[i] % stride_ != 0) continue;
    samples_[kept] = samples_[i];
    indices_[kept++] = indices_[i];
  }
  samples_.resize(kept);
  indices_.resize(kept);
}

std::vector<Sample> SampleGrid::finish(const Sample& last) {
  const bool is_repeat = !samples_.empty() && samples_.back().time == last.time &&
                         samples_.back().updates == last.updates;
  if (is_repeat) samples_.pop_back();
  samples_.push_back(last);
  return std::move(samples_);
}

}  // namespace gossipsim
