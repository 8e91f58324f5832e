#include "sim/engine/aggregation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/support/types.hpp"

namespace gossipsim {
namespace {

// A liar's numbers may be finite, and their squares not.
double distance_between(const double* one, std::span<const double> other) {
  const auto scaled_by = [&](double scale) {
    double squares = 0;
    for (std::size_t j = 0; j < other.size(); ++j) {
      const double offset = scale * (one[j] - other[j]);
      squares += offset * offset;
    }
    return std::isfinite(squares) ? std::sqrt(squares) / scale : kInfinity;
  };
  const double distance = scaled_by(1);
  return distance < kInfinity ? distance : scaled_by(0x1p-600);
}

}  // namespace

void Aggregator::finish(const double* own, std::span<double> out) {
  double own_weight = own != nullptr ? 1 : 0;
  for (const Heard& one : heard_) own_weight -= own != nullptr ? one.weight : 0;
  using Kind = AggregationRule::Kind;
  if (rule_.kind == Kind::kMean) take_mean(own, own_weight, out);
  if (rule_.kind == Kind::kTrimmedMean) take_trimmed_mean(own, out);
  if (rule_.kind == Kind::kMedian) take_median(own, out);
  if (rule_.kind == Kind::kClipping) take_clipped_mean(own, out);
  if (rule_.kind == Kind::kIos) take_mean_without_outliers(own, own_weight, out);
  heard_.clear();
}

void Aggregator::take_mean(const double* own, double own_weight, std::span<double> out) const {
  double total = own_weight;
  for (const Heard& one : heard_) total += one.weight;
  for (std::size_t j = 0; j < out.size(); ++j) out[j] = own != nullptr ? own[j] : 0;
  for (const Heard& one : heard_) {
    const double share = one.weight / total;
    for (std::size_t j = 0; j < out.size(); ++j)
      out[j] += share * (one.vector[j] - (own != nullptr ? own[j] : 0));
  }
}

void Aggregator::list_coordinate(std::size_t j, const double* own) {
  const auto list = [this](double value) {
    sorted_.push_back(std::isnan(value) ? kInfinity : value);
  };
  sorted_.clear();
  for (const Heard& one : heard_) list(one.vector[j]);
  if (own != nullptr) list(own[j]);
  std::sort(sorted_.begin(), sorted_.end());
}

void Aggregator::take_trimmed_mean(const double* own, std::span<double> out) {
  for (std::size_t j = 0; j < out.size(); ++j) {
    out[j] = own != nullptr ? own[j] : 0;
    if (heard_.size() <= 2 * rule_.faulty) continue;
    list_coordinate(j, nullptr);
    const auto kept = std::span(sorted_).subspan(rule_.faulty, heard_.size() - 2 * rule_.faulty);
    const auto count = static_cast<double>(kept.size() + (own != nullptr ? 1 : 0));
    const double mean = std::accumulate(kept.begin(), kept.end(), out[j]) / count;
    const double among = own != nullptr ? own[j] : kept[0];
    // Not even rounding may carry it past what was kept.
    out[j] = std::clamp(mean, std::min(kept.front(), among), std::max(kept.back(), among));
  }
}

void Aggregator::take_median(const double* own, std::span<double> out) {
  for (std::size_t j = 0; j < out.size(); ++j) {
    list_coordinate(j, own);
    const std::size_t count = sorted_.size();
    out[j] = count == 0 ? 0 : sorted_[(count - 1) / 2] / 2 + sorted_[count / 2] / 2;
  }
}

void Aggregator::measure_from(std::span<const double> center) {
  for (Heard& one : heard_) one.distance = distance_between(one.vector, center);
}

void Aggregator::take_clipped_mean(const double* own, std::span<double> out) {
  for (std::size_t j = 0; j < out.size(); ++j) out[j] = own != nullptr ? own[j] : 0;
  if (heard_.size() <= 2 * rule_.faulty) return;
  measure_from(out);
  sorted_.clear();
  for (const Heard& one : heard_) sorted_.push_back(one.distance);
  std::sort(sorted_.begin(), sorted_.end());
  const double radius = sorted_[sorted_.size() - 1 - 2 * rule_.faulty];
  for (const Heard& one : heard_) {
    if (one.distance == kInfinity) continue;  // It has no direction.
    const double share = one.distance > radius ? one.weight * (radius / one.distance) : one.weight;
    for (std::size_t j = 0; j < out.size(); ++j)
      out[j] += share * (one.vector[j] - (own != nullptr ? own[j] : 0));
  }
}

void Aggregator::take_mean_without_outliers(const double* own, double own_weight,
                                            std::span<double> out) {
  const auto is_broken = [size = out.size()](const Heard& one) {
    return !std::all_of(one.vector, one.vector + size, [](double x) { return std::isfinite(x); });
  };
  for (std::size_t left = rule_.faulty; left > 0 && !heard_.empty(); --left) {
    auto farthest = std::find_if(heard_.begin(), heard_.end(), is_broken);
    if (farthest == heard_.end()) {
      take_mean(own, own_weight, out);
      measure_from(out);
      farthest = std::max_element(heard_.begin(), heard_.end(), [](const Heard& a, const Heard& b) {
        return a.distance < b.distance;
      });
    }
    heard_.erase(farthest);
  }
  take_mean(own, own_weight, out);
}

}  // namespace gossipsim
