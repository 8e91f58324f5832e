#include "sim/results/curve_bands.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace gossipsim {
namespace {

constexpr std::array kBandColumns{"error", "consensus", "gap"};
constexpr std::size_t kMostGridPoints = 1000;

}  // namespace

std::string CurveBands::columns() {
  std::string names = "time,updates";
  for (const char* column : kBandColumns)
    names += fmt::format(",{0}_q10,{0}_median,{0}_q90,{0}_mean", column);
  return names;
}

double CurveBands::position(const Sample& sample) const {
  return layout_.by_updates ? static_cast<double>(sample.updates) : sample.time;
}

void CurveBands::survey(const RunResult& run) {
  const double end = position(run.curve.back());
  if (status_of(run.ending) == "limit") known_until_ = std::min(known_until_, end);
  if (!grid_.empty() && end <= grid_.back()) return;
  grid_.clear();
  const std::size_t stride = (run.curve.size() - 1) / (kMostGridPoints + 1) + 1;
  for (std::size_t i = 0; i + 1 < run.curve.size(); i += stride)
    grid_.push_back(position(run.curve[i]));
  if (grid_.empty() || grid_.back() < end) grid_.push_back(end);
}

void CurveBands::add(const RunResult& run) {
  if (values_.empty()) {
    const Quantiles empty(1000, 0.01);
    values_.resize(std::ranges::upper_bound(grid_, known_until_) - grid_.begin(),
                   {empty, empty, empty});
  }
  std::size_t at = 0;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    while (at + 1 < run.curve.size() && position(run.curve[at + 1]) <= grid_[i]) ++at;
    const Sample& sample = run.curve[at];
    const bool has_diverged = run.ending == Ending::kDivergence && at + 1 == run.curve.size();
    const std::array values{sample.error, sample.consensus, sample.gap};
    for (std::size_t j = 0; j < values.size(); ++j)
      values_[i][j].add(has_diverged ? kInfinity : values[j]);
  }
}

void CurveBands::write(const std::string& cells, OutputFile& out) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    std::string row = layout_.by_updates ? fmt::format("{},,{:.0f}", cells, grid_[i])
                                         : fmt::format("{},{},", cells, grid_[i]);
    for (std::size_t j = 0; j < kBandColumns.size(); ++j) {
      Quantiles& column = values_[i][j];
      const bool is_known =
          layout_.has_reference || kBandColumns[j] == std::string_view("consensus");
      row += is_known ? fmt::format(",{},{},{},{}", column.quantile(0.1), column.quantile(0.5),
                                    column.quantile(0.9), column.mean())
                      : ",,,,";
    }
    out.write(row + "\n");
  }
}

}  // namespace gossipsim
