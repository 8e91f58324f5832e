#pragma once

#include <vector>

#include "sim/results/plan.hpp"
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

  double place;                 ///< A time, or a count of updates.
  std::vector<Spread> spreads;  ///< For each of the point's `banded_columns`.
};

/// All but the costs.
Columns banded_columns(Columns columns);

/// The bands of one algorithm at one point. Every run is shown to `survey`, which settles the grid,
/// and then to `add`.
class CurveBands {
 public:
  explicit CurveBands(const PointFacts& point)
      : point_(point),
        by_updates_(point.samples_by_updates()),
        columns_(banded_columns(point.columns())) {}

  void survey(const RunResult& run);
  void add(const RunResult& run);
  std::vector<Band> finish();

 private:
  double position(const Sample& sample) const;

  const PointFacts& point_;
  bool by_updates_;
  Columns columns_;
  std::vector<double> grid_;        // The samples of the longest run, which the others share.
  double known_until_ = kInfinity;  // Where the first run ends at a limit.
  std::vector<std::vector<Quantiles>> values_;
};

}  // namespace gossipsim
