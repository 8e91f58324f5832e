#include "sim/results/plan.hpp"

#include <algorithm>

namespace gossipsim {

std::array<std::optional<double>, GraphFacts::kStatistics.size()> GraphFacts::statistics() const {
  return {static_cast<double>(agents),
          static_cast<double>(edges),
          min_degree,
          mean_degree(),
          max_degree,
          diameter ? std::optional<double>(diameter->hops) : std::nullopt,
          connectivity};
}

bool PointFacts::has(Column::Needs needs) const {
  return std::ranges::count(measures, needs, &Column::needs) > 0;
}

std::string PointFacts::final_measure() const {
  if (has(Column::Needs::kChangingCosts) && optimum && optimum->unique)
    return std::ranges::find(measures, Column::Needs::kChangingCosts, &Column::needs)->name;
  if (has_target()) return targets[0].own_measure().name;
  for (const AlgorithmFacts& algorithm : algorithms) {
    if (algorithm.tuning) return algorithm.tuning->decisive.name;
  }
  if (optimum && optimum->unique) return "error";
  using Needs = Column::Needs;
  for (const Needs needs : {Needs::kOptimum, Needs::kData, Needs::kTestRows}) {
    const auto found = std::ranges::find(measures, needs, &Column::needs);
    if (found != measures.end()) return found->name;
    if (optimum) return "gap";
  }
  return measures.empty() || measures[0].name == "relative_change" ? "consensus" : measures[0].name;
}

std::string PointFacts::main_outcome() const {
  if (!has_target() || timeline.changes_costs) return final_measure();
  // A method that has none of that cost is tuned by time, whatever the others are.
  std::string cost = "time";
  for (const AlgorithmFacts& algorithm : algorithms) {
    if (cost == "time" && algorithm.tuning && algorithm.tuning->is_by_cost())
      cost = algorithm.tuning->space.by;
  }
  return cost + "_to_error";
}

bool Plan::is_tuned() const {
  return std::ranges::any_of(points, [](const PointFacts& point) {
    return std::ranges::any_of(point.algorithms,
                               [](const AlgorithmFacts& one) { return one.tuning.has_value(); });
  });
}

bool Plan::has_activation() const {
  return std::ranges::any_of(points,
                             [](const PointFacts& point) { return point.activation.has_value(); });
}

RunOrder Plan::order() const {
  RunOrder order(is_tuned());
  for (const PointFacts& point : points)
    order.add_point(point.algorithms.size(), point.replications);
  return order;
}

}  // namespace gossipsim
