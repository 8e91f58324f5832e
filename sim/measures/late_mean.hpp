#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gossipsim {

/// A quantity's mean over the second half of the time so far, whatever else is recorded. It asks
/// for a look in every `gap`, at moments that keep step with no clock, and its memory is bounded.
class LateMean {
 public:
  static constexpr std::size_t kMostSpans = 2048;

  /// It begins with spans of time of that width, and doubles them when it has too many.
  LateMean(double width, double gap) : width_(width), gap_(gap) { plan(); }

  double due() const { return due_; }
  /// The value at that time.
  void add(double value);
  /// `value` is the present one, which is all there is before the first look.
  double at(double now, double value) const;

 private:
  void plan();

  double width_;
  double gap_;
  std::vector<double> means_;  // Of the spans that are over.
  double sum_ = 0;
  std::uint64_t looks_ = 0;  // In the span under way, and how many it is to get.
  std::uint64_t planned_looks_ = 1;
  double phase_ = 0;
  double due_ = 0;
};

}  // namespace gossipsim
