#pragma once
// The r of error ≈ C exp(−r time).

#include <cstdint>
#include <optional>
#include <vector>

#include "sim/results/run_result.hpp"

namespace gossipsim {

/// An error below this share of ‖x*‖² is mostly rounding.
inline constexpr double kRoundingShare = 1e-24;

/// Fits the rate to the errors at a run's own checks, so neither its limits nor `record` play a
/// part. It keeps a few hundred of them, evenly spread.
class RateFit {
 public:
  /// `optimum_size` is ‖x*‖², and `optimum_doubt` bounds the reference's own squared error.
  RateFit(double optimum_size, double optimum_doubt)
      : optimum_size_(optimum_size), optimum_doubt_(optimum_doubt) {}

  void add(double time, double error);

  /// By least squares on the logarithm, without the first fifth of the time and all that follows a
  /// fall of 14 decades or lies in rounding. Nothing if no time has passed.
  std::optional<double> rate() const;
  /// For a run that has diverged: from its least error to its last, so always negative.
  double rate_of_growth() const;

 private:
  struct Point {
    double time;
    double error;
  };

  double optimum_size_;
  double optimum_doubt_;
  double greatest_ = 0;
  bool has_ended_ = false;
  std::uint64_t added_ = 0;
  std::uint64_t stride_ = 1;
  std::vector<Point> kept_;
  Point last_fitted_{};
  Point least_{0, kInfinity};
  Point last_{};
};

/// As release 1 had it: fitted to the samples, and 0 for a run that diverged.
std::optional<double> release_1_rate(const RunResult& run);

}  // namespace gossipsim
