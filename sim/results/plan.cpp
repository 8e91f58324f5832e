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

bool PointFacts::has_target() const {
  return std::ranges::any_of(kTargets, [this](Ending target) { return stop.has(name_of(target)); });
}

bool PointFacts::ends_within_target(const RunResult& run) const {
  return std::ranges::any_of(kTargets, [&](Ending target) {
    const Node* tolerance = stop.find(name_of(target));
    return tolerance != nullptr && run.final_value(target) <= tolerance->number();
  });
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
