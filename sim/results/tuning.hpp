#pragma once
// The search for one algorithm's best steps at one point, as values.

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/types.hpp"
#include "sim/algorithms/search_space.hpp"
#include "sim/measures/target.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// A few runs at one setting of the searched keys.
struct Trial {
  enum class Status { kReached, kLimit, kCut, kDiverged };
  static constexpr std::array<std::string_view, 4> kStatusNames{"reached", "limit", "cut",
                                                                "diverged"};

  std::vector<double> values;
  Status status = Status::kReached;
  std::uint32_t runs = 0;
  double cost = kInfinity;   ///< The mean, if every run reached the target.
  double error = kInfinity;  ///< The decisive measure's mean at the ends; infinite if it has none.
  std::uint32_t met =
      0;  ///< Of its tuning's `stages`, so many of the first. `error` is of the next.

  /// One that reached the target beats any that did not. Among those, the one that met more wins,
  /// and then the lower `error`.
  bool beats(const Trial& other) const {
    if (cost < kInfinity || other.cost < kInfinity) return cost < other.cost;
    return met != other.met ? met > other.met : error < other.error;
  }
};

/// How far the search of one case has come.
struct Search {
  std::uint32_t point = 0;
  std::uint32_t algorithm = 0;
  std::vector<Trial> trials;
  std::optional<std::size_t> choice;  ///< Among the trials, once the search has ended.
};

struct Tuning {
  SearchSpace space;
  Node start;  ///< The parameters before tuning, by which a study is recognized.
  /// `stop.error`; without any target, an error below which rounding would decide.
  std::optional<double> target;
  Column decisive;  ///< Ranks the trials that reach nothing; with `space.by` naming it, all.
  /// The bounds of a target that has several. The first that a trial misses then ranks it.
  std::vector<Bound> stages;
  Search search;
  std::vector<std::string> warnings;

  const Column& measure_of(const Trial& trial) const {
    return trial.met < stages.size() ? stages[trial.met].measure : decisive;
  }
  bool is_by_cost() const { return space.by != decisive.name; }
  /// Null until the search has ended.
  const Trial* chosen() const { return search.choice ? &search.trials[*search.choice] : nullptr; }
};

}  // namespace gossipsim
