#include "sim/extension/fresh_costs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace gossipsim {
namespace {

// Each agent's value and two sums over its gradient, which are enough to tell answers apart.
using Answers = std::vector<std::array<double, 3>>;

// A library's threads may add in another order.
bool agree(double one, double other) { return !(std::abs(one - other) > 1e-9 * std::abs(one)); }

Answers answers_of(const Costs& costs, const api::Vector& x) {
  Answers answers;
  api::Vector slope(x.size());
  for (const auto& cost : costs) {
    cost->gradient(x, slope);
    answers.push_back({cost->value(x), slope.dot(x), slope.norm()});
  }
  return answers;
}

}  // namespace

api::Vector probing_point(std::size_t dimension) {
  const auto size = static_cast<Eigen::Index>(dimension);
  return api::Vector::LinSpaced(size, 1, static_cast<double>(size)).array().sin();
}

Source<Costs> copies_of(Costs costs, const CostCopier& copy) {
  auto original = std::make_shared<const Costs>(std::move(costs));
  if (!copy || copy(*original).empty()) return [original] { return original; };
  return [original, copy] { return std::make_shared<const Costs>(copy(*original)); };
}

FreshCosts fresh_costs(const std::function<Costs()>& make, const CostCopier& copy,
                       std::size_t dimension) {
  FreshCosts kept{copies_of(make(), copy)};
  const api::Vector x = probing_point(dimension);
  const Answers first = answers_of(*kept.take(), x);
  const auto first_that_differs = [&](const FreshCosts& way) -> std::optional<std::size_t> {
    const Answers again = answers_of(*way.take(), x);
    for (std::size_t agent = 0; agent < first.size(); ++agent) {
      if (!std::ranges::equal(first[agent], again[agent], agree)) return agent;
    }
    return std::nullopt;
  };
  kept.unrepeatable = first_that_differs(kept);
  const FreshCosts remade{[make] { return std::make_shared<const Costs>(make()); }};
  return kept.unrepeatable && !first_that_differs(remade) ? remade : kept;
}

}  // namespace gossipsim
