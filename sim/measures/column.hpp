#pragma once
// The one table of what a run records. Targets, tuning, statistics, files and the C++ interface
// take their columns from it, and Python takes them from summary.json.

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/types.hpp"

namespace gossipsim {

/// A run at one moment.
struct Sample {
  double time;
  std::uint64_t updates;
  std::uint64_t messages;
  double error;  ///< Without a reference optimum, this and `gap` mean nothing.
  double consensus;
  double gap;
  double seconds;
  std::vector<double> measures;  ///< The added ones.
  /// Not numbers in a run that was saved without them.
  double bits = std::numeric_limits<double>::quiet_NaN();
  double passes = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> states;  ///< With `record.states: all`: the estimates, one after another.
};

enum class Better { kLower, kHigher };

inline double worst_value(Better better) {
  return better == Better::kLower ? kInfinity : -kInfinity;
}

struct Column {
  /// A cost is what a run has spent. The others are measures of how good it is, and a vanishing one
  /// is 0 at the optimum.
  enum class Kind { kCost, kMeasure, kVanishing };
  enum class Needs {
    kNothing,
    kOptimum,
    kData,
    kTestRows,
    kTestClasses,
    kGradient,
    kDual,
    kTruth,
    kMovingOptimum,
    kChangingCosts,
    kDispatch
  };
  /// Files have each group after all that they had before it came, so that no column ever moves.
  enum class Group { kFirst, kLoad, kOnRequest };

  std::string name;
  Better better = Better::kLower;
  Kind kind = Kind::kMeasure;
  Needs needs = Needs::kNothing;
  Group group = Group::kFirst;
  bool is_whole = false;

  /// Where a sample has it: in one of these two, or else at `slot` among the added measures.
  double Sample::*number = nullptr;
  std::uint64_t Sample::*count = nullptr;
  std::size_t slot = 0;

  bool is_cost() const { return kind == Kind::kCost; }
  /// By a problem, a user or `record`, unlike the columns of every run.
  bool is_added() const { return number == nullptr && count == nullptr; }
  bool needs_optimum() const { return needs == Needs::kOptimum; }
  bool is_of_epochs() const {
    return needs == Needs::kMovingOptimum || needs == Needs::kChangingCosts;
  }
  bool is_on_test_rows() const { return needs == Needs::kTestRows || needs == Needs::kTestClasses; }

  double of(const Sample& sample) const;
  void set(Sample& sample, double value) const;
};

using Columns = std::vector<Column>;

/// The table's entry of that name; a plain added measure if it has none.
Column known_column(std::string_view name);

/// In the order of the files: the columns of every run, and these added ones with their slots.
Columns columns_with(Columns added, bool has_optimum = true);

/// Null if there is none of that name.
const Column* find_column(const Columns& columns, std::string_view name);
std::vector<std::string> column_names(const Columns& columns);

/// Such as "the problem svm". Empty for kNothing.
std::string_view text_of(Column::Needs needs);

}  // namespace gossipsim
