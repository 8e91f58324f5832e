#pragma once

#include <cmath>
#include <optional>

namespace gossipsim {

/// The whole multiples of a step, as the user would write them: the third of 0.1 is 0.3, not just
/// after.
class TimeLattice {
 public:
  /// The places after the point that `value` needs, if they are few.
  static std::optional<int> decimals_of(double value) {
    for (int digits = 0; digits <= 9; ++digits) {
      const double scale = std::pow(10.0, digits);
      if (std::round(value * scale) / scale == value) return digits;
    }
    return std::nullopt;
  }

  explicit TimeLattice(double step) : numerator_(step) {
    if (const auto digits = decimals_of(step)) {
      denominator_ = std::pow(10.0, *digits);
      numerator_ = std::round(step * denominator_);
    }
  }

  double time_of(double tick) const { return tick * numerator_ / denominator_; }

  /// The multiple that `time` misses only by rounding, or else `time` itself.
  double snap(double time) const {
    const double nearest = time_of(std::round(time * denominator_ / numerator_));
    return std::abs(nearest - time) <= 1e-15 * time ? nearest : time;
  }

 private:
  double numerator_;
  double denominator_ = 1;
};

}  // namespace gossipsim
