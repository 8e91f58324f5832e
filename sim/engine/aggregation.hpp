#pragma once
// What takes the place of an agent's row of W x, where some of its neighbours may lie.

#include <cstddef>
#include <span>
#include <vector>

namespace gossipsim {

struct AggregationRule {
  enum class Kind { kMean, kTrimmedMean, kMedian, kClipping, kIos };

  Kind kind = Kind::kMean;
  std::size_t faulty = 0;

  bool is_robust() const { return kind != Kind::kMean; }
  /// With fewer, it heeds no neighbour; or as a median, it cannot outvote the faulty ones.
  std::size_t least_neighbors(bool has_own) const {
    if (kind == Kind::kIos) return faulty + 1;
    return 2 * faulty + (kind == Kind::kMedian && has_own ? 0 : 1);
  }
};

/// Applies a rule, again and again with the same storage. What is not finite counts as farthest.
class Aggregator {
 public:
  explicit Aggregator(const AggregationRule& rule) : rule_(rule) {}

  /// A neighbour's vector, which must last until `finish`.
  void add(const double* vector, double weight) { heard_.push_back({vector, weight}); }

  /// Combines those with the agent's own, which has the weight that they leave of 1, and forgets
  /// them. A null one is 0, and has no say.
  void finish(const double* own, std::span<double> out);

 private:
  struct Heard {
    const double* vector;
    double weight;
    double distance = 0;
  };

  void take_mean(const double* own, double own_weight, std::span<double> out) const;
  void take_trimmed_mean(const double* own, std::span<double> out);
  void take_median(const double* own, std::span<double> out);
  void take_clipped_mean(const double* own, std::span<double> out);
  void take_mean_without_outliers(const double* own, double own_weight, std::span<double> out);
  void list_coordinate(std::size_t j, const double* own);
  void measure_from(std::span<const double> center);

  AggregationRule rule_;
  std::vector<Heard> heard_;
  std::vector<double> sorted_;
};

}  // namespace gossipsim
