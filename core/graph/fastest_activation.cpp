#include "core/graph/fastest_activation.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/graph/activation_search.hpp"
#include "core/graph/rate_pools.hpp"
#include "core/graph/weighted_links.hpp"
#include "core/support/error.hpp"
#include "core/support/memory.hpp"

namespace gossipsim {
namespace {

// The exact λ₂ takes cubic time, and three dense matrices.
void check_activation_size(const Graph& graph) {
  constexpr std::size_t kMostAgents = 5000;
  if (graph.agents() > kMostAgents) {
    throw InputError(
        fmt::format("the fastest activation is limited to {} agents, and this graph has {}",
                    kMostAgents, graph.agents()));
  }
  constexpr double kBytesPerArc = 160;
  check_memory(3 * sizeof(double) * std::pow(graph.agents(), 2) + kBytesPerArc * graph.arcs(),
               "the fastest activation");
}

FastestActivation fastest_at_unit_scale(const Graph& graph, std::span<const double> rates,
                                        double floor) {
  // More than rounding can take from a bound or add to λ₂.
  constexpr double kMargin = 1 + 1e-10;
  RatePools pools(graph, rates, floor);
  std::vector<double> even = pools.arc_rates();
  if (cluster_bound(graph.agents(), weighted_links(graph, even)) == 0) return {even, 0, 0};
  if (floor == 1) {
    const double connectivity = exact_connectivity(graph.agents(), weighted_links(graph, even));
    return {std::move(even), connectivity, kMargin * connectivity};
  }
  RatedArcs best = ActivationSearch(graph, pools).run();
  return {std::move(best.rates), best.connectivity, kMargin * pools.bound()};
}

}  // namespace

FastestActivation fastest_activation(const Graph& graph, std::span<const double> rates,
                                     double floor) {
  check_activation_size(graph);
  if (graph.edges() == 0) return {{}, 0, 0};
  // Scaling by a power of two keeps squares in range, and rounds nothing.
  int exponent = 0;
  if (!rates.empty()) std::frexp(*std::max_element(rates.begin(), rates.end()), &exponent);
  std::vector<double> scaled(rates.begin(), rates.end());
  for (double& rate : scaled) rate = std::ldexp(rate, -exponent);
  FastestActivation fastest = fastest_at_unit_scale(graph, scaled, floor);
  for (double& rate : fastest.arc_rates) rate = std::ldexp(rate, exponent);
  fastest.connectivity = std::ldexp(fastest.connectivity, exponent);
  fastest.bound = std::ldexp(fastest.bound, exponent);
  return fastest;
}

}  // namespace gossipsim
