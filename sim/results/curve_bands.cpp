#include "sim/results/curve_bands.hpp"

#include <algorithm>
#include <cstddef>

#include "sim/results/outcomes.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostGridPoints = 1000;

}  // namespace

Columns banded_columns(Columns columns) {
  std::erase_if(columns, [](const Column& column) { return column.is_cost(); });
  return columns;
}

double CurveBands::position(const Sample& sample) const {
  return by_updates_ ? static_cast<double>(sample.updates) : sample.time;
}

void CurveBands::survey(const RunResult& run) {
  const double end = position(run.curve.back());
  if (point_.status_of(run.ending) == "limit") known_until_ = std::min(known_until_, end);
  if (!grid_.empty() && end <= grid_.back()) return;
  grid_.clear();
  const std::size_t stride = (run.curve.size() - 1) / (kMostGridPoints + 1) + 1;
  for (std::size_t i = 0; i + 1 < run.curve.size(); i += stride)
    grid_.push_back(position(run.curve[i]));
  if (grid_.empty() || grid_.back() < end) grid_.push_back(end);
}

void CurveBands::add(const RunResult& run) {
  if (values_.empty()) {
    values_.resize(std::ranges::upper_bound(grid_, known_until_) - grid_.begin(),
                   std::vector(columns_.size(), Quantiles(1000, 0.01)));
  }
  std::size_t at = 0;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    while (at + 1 < run.curve.size() && position(run.curve[at + 1]) <= grid_[i]) ++at;
    const Sample& sample = run.curve[at];
    const bool has_diverged = run.ending == Ending::kDivergence && at + 1 == run.curve.size();
    for (std::size_t j = 0; j < columns_.size(); ++j)
      values_[i][j].add(ranked_value(columns_[j], sample, has_diverged, point_.rules));
  }
}

std::vector<Band> CurveBands::finish() {
  std::vector<Band> bands;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    Band& band = bands.emplace_back(Band{grid_[i]});
    for (Quantiles& column : values_[i]) {
      band.spreads.push_back(
          {column.quantile(0.1), column.quantile(0.5), column.quantile(0.9), column.mean()});
    }
  }
  return bands;
}

}  // namespace gossipsim
