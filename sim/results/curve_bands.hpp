#pragma once

#include <array>
#include <string>
#include <vector>

#include "sim/results/output_file.hpp"
#include "sim/results/point_layout.hpp"
#include "sim/results/quantiles.hpp"
#include "sim/results/run_result.hpp"

namespace gossipsim {

/// The rows of quantiles.csv for one algorithm at one point. Every run is shown to `survey`, which
/// settles the grid, and then to `add`.
class CurveBands {
 public:
  static std::string columns();

  explicit CurveBands(const PointLayout& layout) : layout_(layout) {}

  void survey(const RunResult& run);
  void add(const RunResult& run);
  /// `cells` starts every row.
  void write(const std::string& cells, OutputFile& out);

 private:
  double position(const Sample& sample) const;

  const PointLayout& layout_;
  std::vector<double> grid_;        // The samples of the longest run, which the others share.
  double known_until_ = kInfinity;  // Where the first run ends at a limit.
  std::vector<std::array<Quantiles, 3>> values_;
};

}  // namespace gossipsim
