#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gossipsim {

/// Order statistics of a stream, in bounded memory. They are exact for the first `exact_count`
/// values. After that, values are counted in bins of relative width `resolution`. What is not a
/// number counts as infinite.
class Quantiles {
 public:
  Quantiles(std::size_t exact_count, double resolution);

  void add(double value);

  std::uint64_t count() const { return count_; }
  double mean() const { return sum_ / static_cast<double>(count_); }
  /// Interpolates between the two nearest values. Needs at least one.
  double quantile(double share);

  struct Interval {
    double low;
    double high;
  };
  /// Holds the true median with probability at least 95%, whatever the law. It needs six values;
  /// with fewer, neither end is a number.
  Interval median_interval();

 private:
  /// Counts by the logarithm of the size.
  struct Bins {
    std::int64_t first = 0;
    std::vector<std::uint32_t> counts;

    void add(std::int64_t index);
  };

  /// The value with `rank` others below it.
  double ranked(std::uint64_t rank);
  void bin(double value);

  std::size_t exact_count_;
  double bin_width_;
  std::uint64_t count_ = 0;
  double sum_ = 0;
  std::vector<double> values_;
  bool is_sorted_ = false;
  std::uint64_t minus_infinities_ = 0;
  Bins negatives_;  // With the index negated, so that they too rise.
  std::uint64_t zeros_ = 0;
  Bins positives_;
};

}  // namespace gossipsim
