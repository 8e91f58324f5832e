#pragma once

#include <array>
#include <vector>

#include "sim/results/quantiles.hpp"
#include "sim/results/run_result.hpp"

namespace gossipsim {

/// The spread of the replications at one place along their curves.
struct Band {
  struct Spread {
    double q10;
    double median;
    double q90;
    double mean;
  };

  static constexpr std::array kColumns{"error", "consensus", "gap"};

  double place;  ///< A time, or a count of updates.
  std::array<Spread, kColumns.size()> spreads;
};

/// The bands of one algorithm at one point. Every run is shown to `survey`, which settles the grid,
/// and then to `add`.
class CurveBands {
 public:
  explicit CurveBands(bool by_updates) : by_updates_(by_updates) {}

  void survey(const RunResult& run);
  void add(const RunResult& run);
  std::vector<Band> finish();

 private:
  double position(const Sample& sample) const;

  bool by_updates_;
  std::vector<double> grid_;        // The samples of the longest run, which the others share.
  double known_until_ = kInfinity;  // Where the first run ends at a limit.
  std::vector<std::array<Quantiles, 3>> values_;
};

}  // namespace gossipsim
