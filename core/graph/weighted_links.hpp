#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

struct WeightedLink {
  AgentIndex a;
  AgentIndex b;
  double weight;
};

/// The links of positive weight, where a link weighs the sum of its two arcs' values.
std::vector<WeightedLink> weighted_links(const Graph& graph, std::span<const double> arc_values);

/// An upper bound on λ₂, from the cuts around the clusters that the heaviest links form.
/// It is 0 if, and only if, the links do not connect two agents or more.
double cluster_bound(std::size_t agents, std::vector<WeightedLink> links);

/// λ₂ of links that connect the agents, with a small relative error however far apart the weights
/// lie. It takes dense matrices and cubic time.
double exact_connectivity(std::size_t agents, std::span<const WeightedLink> links);

/// The largest effective resistance between the ends of a link, where weights are conductances and
/// the links connect the agents. Beyond 2,000 agents it is an upper bound: the largest 1/weight.
double largest_resistance(std::size_t agents, std::span<const WeightedLink> links);

}  // namespace gossipsim
