#include "sim/study/meter.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include <Eigen/Core>

namespace gossipsim {
namespace {

constexpr std::size_t kBlockEntries = 1024;

auto view(std::span<const double> values, std::size_t size) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), static_cast<Eigen::Index>(size));
}

double squared_distance(std::span<const double> block, std::span<const double> point) {
  return (view(block, block.size()) - view(point, block.size())).squaredNorm();
}

std::vector<double> tile(const std::vector<double>& point, std::size_t size) {
  std::vector<double> tiled(size);
  for (std::size_t at = 0; at < size; at += point.size()) std::ranges::copy(point, &tiled[at]);
  return tiled;
}

// Mixing can carry an estimate a little past a bound, where the objective is infinite.
double gap_at(std::vector<double> x, const Model& model, const Optimum& optimum) {
  if (model.problem) model.problem->box().project(x);
  return model.objective->excess(x, optimum.x);
}

}  // namespace

Meter::Meter(const Experiment& experiment, Process& process)
    : experiment_(experiment),
      process_(process),
      dimension_(experiment.model->objective->dimension()),
      block_(dimension_ *
             std::clamp<std::size_t>(kBlockEntries / dimension_, 1, process.estimates())),
      tiled_reference_(experiment.optimum ? tile(experiment.optimum->x, block_.size()) : block_) {}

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

double Meter::error() { return mean_squared_distance(tiled_reference_); }

double Meter::relative_change() {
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

std::vector<double> Meter::mean(double* error) {
  // Averaging offsets from x* keeps the mean accurate when the agents are very near it.
  std::vector<double> offsets(block_.size());
  double squares = 0;
  for_each_block([&](std::span<const double> block, std::size_t /*offset*/) {
    squares += squared_distance(block, tiled_reference_);
    for (std::size_t i = 0; i < block.size(); ++i) offsets[i] += block[i] - tiled_reference_[i];
  });
  const auto count = static_cast<double>(process_.estimates());
  if (error != nullptr) *error = squares / count;
  std::vector<double> mean(dimension_);
  for (std::size_t j = 0; j < dimension_; ++j) {
    for (std::size_t i = j; i < offsets.size(); i += dimension_) mean[j] += offsets[i];
    mean[j] = tiled_reference_[j] + mean[j] / count;
  }
  return mean;
}

double Meter::gap() { return gap_at(mean(), *experiment_.model, *experiment_.optimum); }

double Meter::measure(std::string_view name) {
  const Model& model = *experiment_.model;
  return std::ranges::find(model.measures, name, &Measure::name)
      ->of({mean(), model.minimizer, process_});
}

Sample Meter::sample() {
  double present_error = 0;
  const std::vector<double> center = mean(&present_error);
  const Counters counters = process_.counters();
  const std::optional<Optimum>& optimum = experiment_.optimum;
  Sample sample{.time = process_.now(),
                .updates = counters.updates,
                .messages = counters.messages,
                .error = present_error,
                .consensus = process_.estimates() > 1
                                 ? mean_squared_distance(tile(center, block_.size()))
                                 : 0,
                .gap = optimum ? gap_at(center, *experiment_.model, *optimum) : 0,
                .bits = static_cast<double>(counters.bits),
                .passes = counters.passes};
  const Reading reading{center, experiment_.model->minimizer, process_};
  for (const Measure& measure : experiment_.model->measures)
    sample.measures.push_back(measure.of(reading));
  if (!experiment_.recording.relative_changes.empty()) sample.measures.push_back(last_change_);
  return sample;
}

std::vector<double> Meter::states() {
  std::vector<double> all(process_.estimates() * dimension_);
  process_.copy_estimates(0, all);
  return all;
}

}  // namespace gossipsim
