#include "sim/results/rate.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

namespace gossipsim {
namespace {

// Far above rounding, so that an offset on the values, which raises that, changes nothing.
constexpr double kFittedFall = 1e-14;
constexpr std::size_t kMostKept = 512;
constexpr int kFittedTimes = 200;

std::optional<double> least_squares_rate(const auto& points) {
  double mean_time = 0;
  for (const auto& point : points) mean_time += point.time / static_cast<double>(points.size());
  double covariance = 0;
  double variance = 0;
  for (const auto& point : points) {
    covariance += (point.time - mean_time) * std::log(points[0].error / point.error);
    variance += (point.time - mean_time) * (point.time - mean_time);
  }
  const double rate = covariance / variance;
  return variance > 0 && !std::isnan(rate) ? std::optional(rate) : std::nullopt;
}

}  // namespace

void RateFit::add(double time, double error) {
  last_ = {time, std::isfinite(error) ? error : std::numeric_limits<double>::max()};
  greatest_ = std::max(greatest_, last_.error);
  // A loose certificate must not hide the whole fall.
  const double floor = std::max({kFittedFall * greatest_, kRoundingShare * optimum_size_,
                                 std::min(100 * optimum_doubt_, 1e-8 * greatest_)});
  if (last_.error > 0 && last_.error < least_.error) least_ = last_;
  if (last_.error <= floor) has_ended_ = !kept_.empty();
  if (last_.error <= floor || has_ended_) return;
  last_fitted_ = last_;
  if (added_++ % stride_ == 0) kept_.push_back(last_);
  if (kept_.size() < kMostKept) return;
  for (std::size_t i = 0; i < kMostKept / 2; ++i) kept_[i] = kept_[2 * i];
  kept_.resize(kMostKept / 2);
  stride_ *= 2;
}

// Checks are even in updates, not in time, so the curve through them is read at even times.
std::optional<double> RateFit::rate() const {
  if (kept_.empty() || last_fitted_.time <= kept_[0].time) return std::nullopt;
  const double start = std::max(last_fitted_.time / 5, kept_[0].time);
  std::vector<Point> even(kFittedTimes);
  for (int i = 0; i < kFittedTimes; ++i) {
    const double time = start + (last_fitted_.time - start) * (i + 0.5) / kFittedTimes;
    const auto next = std::ranges::upper_bound(kept_, time, {}, &Point::time);
    const Point& before = next[-1];
    const Point& after = next == kept_.end() ? last_fitted_ : *next;
    const double share = time > before.time ? (time - before.time) / (after.time - before.time) : 0;
    even[i] = {time, before.error * std::pow(after.error / before.error, share)};
  }
  return least_squares_rate(even);
}

double RateFit::rate_of_growth() const {
  if (last_.time <= least_.time) return -kInfinity;
  return (std::log(least_.error) - std::log(last_.error)) / (last_.time - least_.time);
}

std::optional<double> release_1_rate(const RunResult& run) {
  if (run.ending == Ending::kDivergence) return 0;
  const std::vector<Sample>& curve = run.curve;
  if (curve.empty()) return std::nullopt;
  const double floor = kRoundingShare * std::ranges::max(curve, {}, &Sample::error).error;
  const auto end = std::ranges::find_if(
      curve, [floor](const Sample& sample) { return !(sample.error > floor); });
  if (end - curve.begin() < 2) return std::nullopt;
  const auto settled =
      std::ranges::lower_bound(curve.begin(), end, (end - 1)->time / 5, {}, &Sample::time);
  return least_squares_rate(std::span(curve)
                                .first(end - curve.begin())
                                .subspan(std::min(settled, end - 2) - curve.begin()));
}

}  // namespace gossipsim
