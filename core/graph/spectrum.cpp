#include "core/graph/spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/algebra/eigenvalues.hpp"
#include "core/algebra/lanczos.hpp"
#include "core/graph/embedding_descent.hpp"
#include "core/graph/search.hpp"
#include "core/graph/weighted_links.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {
namespace {

using Eigen::VectorXd;

constexpr std::size_t kLargestExact = 500;
constexpr std::size_t kMostLinksToFactor = 100'000;

VectorXd all_eigenvalues(const Graph& graph) {
  Eigen::MatrixXd laplacian = Eigen::MatrixXd::Zero(graph.agents(), graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    laplacian(agent, agent) = graph.degree(agent);
    for (const AgentIndex neighbor : graph.neighbors(agent)) laplacian(agent, neighbor) = -1;
  }
  return symmetric_eigenvalues(laplacian);
}

// Lanczos on the vectors of mean zero. Its values, ascending, lie between the two that we seek.
VectorXd centered_ritz_values(const SymmetricMap& add_product, VectorXd start, int steps) {
  // Rounding would let the constant vector, and so the eigenvalue zero, creep back in.
  const auto center = [](VectorXd& x) { x.array() -= x.mean(); };
  center(start);
  return Lanczos(add_product, std::move(start), steps, center).values();
}

VectorXd ritz_values(const Graph& graph, VectorXd start, int steps) {
  const auto add_product = [&graph](const VectorXd& x, VectorXd& out) {
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      double sum = out[agent];
      for (const AgentIndex peer : graph.neighbors(agent)) sum += x[agent] - x[peer];
      out[agent] = sum;
    }
  };
  return centered_ritz_values(add_product, std::move(start), steps);
}

// Half a cosine wave from one end of the graph to the other. On rings and lattices, where Lanczos
// is slowest, this is already close to the eigenvector.
VectorXd slowest_wave(const SearchTree& tree) {
  const double levels = tree.hops[tree.order.back()] + 1.0;
  VectorXd wave(tree.hops.size());
  for (std::size_t agent = 0; agent < tree.hops.size(); ++agent) {
    wave[agent] = std::cos(std::numbers::pi * (tree.hops[agent] + 0.5) / levels);
  }
  return wave;
}

// The least Rayleigh quotient of a subtree's indicator, counting every edge outside the search tree
// as cut. It finds the bottlenecks of tree-like graphs, which no wave does.
double subtree_bound(const Graph& graph, const SearchTree& tree) {
  const auto agents = static_cast<double>(graph.agents());
  std::vector<std::uint32_t> size(graph.agents(), 1);
  std::vector<std::int64_t> cut(graph.agents());
  double bound = kInfinity;
  for (std::size_t i = tree.order.size() - 1; i > 0; --i) {
    const AgentIndex agent = tree.order[i];
    cut[agent] += graph.degree(agent);
    bound = std::min(bound, cut[agent] * agents / (size[agent] * (agents - size[agent])));
    size[tree.parent[agent]] += size[agent];
    cut[tree.parent[agent]] += cut[agent] - 2;
  }
  return bound;
}

double estimate_connectivity(const Graph& graph, AgentIndex remote, int steps) {
  const SearchTree tree = breadth_first(graph, remote);
  const double bound = subtree_bound(graph, tree);
  // No connected graph lies below this (Mohar), but rounding could on a very long path.
  const double least = 4 / std::pow(graph.agents(), 2);
  return std::max(least, std::min(bound, ritz_values(graph, slowest_wave(tree), steps)[0]));
}

double estimate_largest(const Graph& graph, int steps) {
  Rng rng(0, 0, Purpose::kNumerics);
  VectorXd noise(graph.agents());
  for (double& entry : noise) entry = rng.uniform();
  return ritz_values(graph, std::move(noise), steps).maxCoeff();
}

// An agent far from the first one, or nothing if the graph is disconnected.
std::optional<AgentIndex> remote_agent(const Graph& graph) {
  const SearchTree tree = breadth_first(graph, 0);
  if (tree.order.size() < graph.agents()) return std::nullopt;
  return tree.order.back();
}

// A budget of operations rather than of seconds, so that the result is reproducible.
int affordable_steps(const Graph& graph) {
  const double affordable = 1.5e8 / static_cast<double>(graph.arcs() + 4 * graph.agents());
  return static_cast<int>(std::clamp(affordable, 16.0, 300.0));
}

// Unlike Lanczos, this is not slowed by weights that lie far apart.
double preconditioned_estimate(std::size_t agents, std::span<const WeightedLink> links) {
  const LaplacianFactor factor(agents, links);
  Rng rng(0, 0, Purpose::kNumerics);
  Embedding mode = smooth_noise(1, agents, factor, rng);
  return descend_to_slowest_mode(links, factor, mode, 40, 1e-5).value;
}

// As subtree_bound, but by sums alone, since light links would vanish from a difference.
double weighted_subtree_bound(std::span<const WeightedLink> links, const SearchTree& tree) {
  struct Subtree {
    double size = 1;
    double to_parent = 0;
    double off_tree = 0;
  };
  std::vector<Subtree> subtrees(tree.order.size());
  for (const auto& [a, b, weight] : links) {
    const auto [near, far] = tree.hops[a] < tree.hops[b] ? std::pair(a, b) : std::pair(b, a);
    if (tree.parent[far] == near) {
      subtrees[far].to_parent = weight;
    } else {
      subtrees[near].off_tree += weight;
      subtrees[far].off_tree += weight;
    }
  }
  const auto agents = static_cast<double>(subtrees.size());
  double bound = kInfinity;
  for (std::size_t i = subtrees.size() - 1; i > 0; --i) {
    const auto [size, to_parent, off_tree] = subtrees[tree.order[i]];
    bound = std::min(bound, (to_parent + off_tree) * agents / (size * (agents - size)));
    subtrees[tree.parent[tree.order[i]]].size += size;
    subtrees[tree.parent[tree.order[i]]].off_tree += off_tree;
  }
  return bound;
}

// Infinite if the value is lost in the rounding of the largest.
double weighted_ritz_value(std::span<const WeightedLink> links, VectorXd start, int steps) {
  const auto add_product = [links](const VectorXd& x, VectorXd& out) {
    for (const auto& [a, b, weight] : links) {
      const double flow = weight * (x[a] - x[b]);
      out[a] += flow;
      out[b] -= flow;
    }
  };
  const VectorXd values = centered_ritz_values(add_product, std::move(start), steps);
  return values[0] > 1e-15 * values.maxCoeff() ? values[0] : kInfinity;
}

}  // namespace

Spectrum laplacian_spectrum(const Graph& graph) {
  if (graph.edges() == 0) return {};
  const auto remote = remote_agent(graph);
  if (graph.agents() <= kLargestExact) {
    const VectorXd values = all_eigenvalues(graph);
    return {remote ? values[1] : 0, values.maxCoeff(), true};
  }
  const int steps = affordable_steps(graph);
  // The top of the spectrum is needed only to a few percent, which takes far fewer steps.
  return {remote ? estimate_connectivity(graph, *remote, steps) : 0,
          estimate_largest(graph, std::clamp(steps / 3, 10, 40)), false};
}

double weighted_connectivity(const Graph& graph, std::span<const double> arc_rates) {
  const std::vector<WeightedLink> links = weighted_links(graph, arc_rates);
  const double bound = cluster_bound(graph.agents(), links);
  if (bound == 0) return 0;
  if (graph.agents() <= kLargestExact) return exact_connectivity(graph.agents(), links);
  if (links.size() <= kMostLinksToFactor) {
    return std::min(bound, preconditioned_estimate(graph.agents(), links));
  }
  const SearchTree tree = breadth_first(graph, breadth_first(graph, 0).order.back());
  return std::min({bound, weighted_subtree_bound(links, tree),
                   weighted_ritz_value(links, slowest_wave(tree), affordable_steps(graph))});
}

}  // namespace gossipsim
