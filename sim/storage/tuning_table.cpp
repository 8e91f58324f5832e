#include "sim/storage/tuning_table.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include <fmt/format.h>

#include "sim/storage/csv.hpp"
#include "sim/storage/run_tables.hpp"

namespace gossipsim {
namespace {

std::string trial_rows(const Plan& plan, const Tuning& tuning,
                       const std::vector<std::string>& keys) {
  const Search& search = tuning.search;
  const std::vector<SearchSpace::Axis>& axes = tuning.space.axes;
  std::string rows;
  for (std::size_t index = 0; index < search.trials.size(); ++index) {
    const Trial& trial = search.trials[index];
    const double value =
        trial.error < kInfinity ? trial.error : worst_value(tuning.measure_of(trial).better);
    rows +=
        fmt::format("{},{},{},{},{},{},{},{}", case_cells(plan, {search.point, search.algorithm}),
                    index, search.choice == index ? 1 : 0,
                    Trial::kStatusNames.at(static_cast<std::size_t>(trial.status)), trial.runs,
                    tuning.space.by, tuning.is_by_cost() ? trial.cost : value, value);
    for (const std::string& key : keys) {
      const std::size_t axis = std::ranges::find(axes, key, &SearchSpace::Axis::key) - axes.begin();
      rows += axis < axes.size() ? fmt::format(",{}", trial.values[axis]) : ",";
    }
    rows += "\n";
  }
  return rows;
}

}  // namespace

std::string tuning_table(const Plan& plan) {
  std::vector<const Tuning*> tunings;
  std::vector<std::string> keys;
  std::string table = case_columns(plan) + ",trial,chosen,status,runs,by,cost,error";
  const std::vector<std::string> taken = csv_cells(table);
  for (const PointFacts& point : plan.points) {
    for (const AlgorithmFacts& algorithm : point.algorithms) {
      if (algorithm.tuning) tunings.push_back(&*algorithm.tuning);
    }
  }
  for (const Tuning* tuning : tunings) {
    for (const SearchSpace::Axis& axis : tuning->space.axes) {
      if (std::ranges::count(keys, axis.key) > 0) continue;
      keys.push_back(axis.key);
      // A user's parameter may have the name of another column.
      const bool is_taken = std::ranges::count(taken, axis.key) > 0;
      table += "," + csv_text((is_taken ? "parameter." : "") + axis.key);
    }
  }
  table += "\n";
  for (const Tuning* tuning : tunings) table += trial_rows(plan, *tuning, keys);
  return table;
}

}  // namespace gossipsim
