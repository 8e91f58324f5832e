#include "sim/measures/column.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gossipsim {
namespace {

const Columns& column_table() {
  constexpr Better kLower = Better::kLower;
  constexpr auto kCost = Column::Kind::kCost;
  constexpr auto kMeasure = Column::Kind::kMeasure;
  constexpr auto kVanishing = Column::Kind::kVanishing;
  using Needs = Column::Needs;
  using Group = Column::Group;
  static const Columns table{
      {"time", kLower, kCost, Needs::kNothing, Group::kFirst, false, &Sample::time},
      {"updates", kLower, kCost, Needs::kNothing, Group::kFirst, true, {}, &Sample::updates},
      {"messages", kLower, kCost, Needs::kNothing, Group::kFirst, true, {}, &Sample::messages},
      {"error", kLower, kVanishing, Needs::kOptimum, Group::kFirst, false, &Sample::error},
      {"consensus", kLower, kVanishing, Needs::kNothing, Group::kFirst, false, &Sample::consensus},
      {"gap", kLower, kVanishing, Needs::kOptimum, Group::kFirst, false, &Sample::gap},
      {"bits", kLower, kCost, Needs::kNothing, Group::kLoad, true, &Sample::bits},
      {"passes", kLower, kCost, Needs::kNothing, Group::kLoad, false, &Sample::passes},
      {"truth_distance", kLower, kMeasure, Needs::kTruth},
      {"fval", kLower, kMeasure, Needs::kTruth},
      {"objective"},
      {"duality_gap", kLower, kVanishing, Needs::kDual},
      {"test_loss", kLower, kMeasure, Needs::kTestRows},
      {"test_accuracy", Better::kHigher, kMeasure, Needs::kTestClasses},
      {"relative_change"},
      {"agent_gap", kLower, kVanishing, Needs::kOptimum, Group::kOnRequest},
      {"train_loss", kLower, kMeasure, Needs::kData, Group::kOnRequest},
      {"gradient_norm", kLower, kVanishing, Needs::kGradient, Group::kOnRequest},
      {"optimum_shift", kLower, kMeasure, Needs::kMovingOptimum, Group::kOnRequest},
      {"mean_error", kLower, kVanishing, Needs::kChangingCosts, Group::kOnRequest},
      {"mismatch", kLower, kVanishing, Needs::kDispatch, Group::kOnRequest},
      {"generation_cost", kLower, kMeasure, Needs::kDispatch, Group::kOnRequest}};
  return table;
}

}  // namespace

double Column::of(const Sample& sample) const {
  if (number != nullptr) return sample.*number;
  if (count != nullptr) return static_cast<double>(sample.*count);
  return slot < sample.measures.size() ? sample.measures[slot] : std::nan("");
}

void Column::set(Sample& sample, double value) const {
  if (number != nullptr) {
    sample.*number = value;
  } else if (count != nullptr) {
    sample.*count = static_cast<std::uint64_t>(value);
  } else {
    sample.measures.resize(std::max(sample.measures.size(), slot + 1));
    sample.measures[slot] = value;
  }
}

Column known_column(std::string_view name) {
  const Column* known = find_column(column_table(), name);
  return known != nullptr ? *known : Column{std::string(name)};
}

Columns columns_with(Columns added, bool has_optimum) {
  for (std::size_t slot = 0; slot < added.size(); ++slot) added[slot].slot = slot;
  Columns columns;
  using Group = Column::Group;
  for (const Group group : {Group::kFirst, Group::kLoad, Group::kOnRequest}) {
    const auto take = [&](const Column& column) {
      if (column.group == group && (has_optimum || !column.needs_optimum()))
        columns.push_back(column);
    };
    for (const Column& column : column_table()) {
      if (!column.is_added()) take(column);
    }
    for (const Column& column : added) take(column);
  }
  return columns;
}

const Column* find_column(const Columns& columns, std::string_view name) {
  const auto found = std::ranges::find(columns, name, &Column::name);
  return found == columns.end() ? nullptr : &*found;
}

std::vector<std::string> column_names(const Columns& columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const Column& column : columns) names.push_back(column.name);
  return names;
}

std::string_view text_of(Column::Needs needs) {
  constexpr std::array<std::string_view, 11> kTexts{
      "",
      "the optimum, but problem.reference is false",
      "a problem with data",
      "test rows, from problem.test",
      "test rows with classes, from problem.test",
      "smooth costs that are spread over agents",
      "the problem svm, with every algorithm on one machine",
      "generated data with a known truth",
      "an optimum that moves",
      "problem.change, and the optimum",
      "the problem dispatch"};
  return kTexts.at(static_cast<std::size_t>(needs));
}

}  // namespace gossipsim
