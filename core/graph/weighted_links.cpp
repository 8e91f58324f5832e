#include "core/graph/weighted_links.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "core/algebra/eigenvalues.hpp"

namespace gossipsim {
namespace {

struct LinkCluster {
  AgentIndex parent = 0;
  AgentIndex size = 1;
  ArcIndex open_arcs = 0;  ///< Those that start here and are not yet known to end here.
  double open_weight = 0;
  double whole_weight = 0;
};

AgentIndex cluster_root(std::vector<LinkCluster>& clusters, AgentIndex agent) {
  while (clusters[agent].parent != agent) {
    agent = clusters[agent].parent = clusters[clusters[agent].parent].parent;
  }
  return agent;
}

// So many columns are updated by one matrix product.
constexpr Eigen::Index kPanelWidth = 48;

// Turns the weights below the diagonal into the fractions that each eliminated agent passes on,
// and returns the pivots. As in Grassmann, Taksar and Heyman's method, a pivot is the sum of the
// weights left, so nothing is ever subtracted.
Eigen::VectorXd eliminate_densely(Eigen::MatrixXd& matrix) {
  const Eigen::Index size = matrix.rows();
  Eigen::VectorXd pivots(size - 1);
  for (Eigen::Index first = 0; first < size - 1; first += kPanelWidth) {
    const Eigen::Index width = std::min(kPanelWidth, size - 1 - first);
    const Eigen::MatrixXd passed =
        pivots.head(first).asDiagonal() * matrix.block(first, 0, width, first).transpose();
    matrix.block(first, first, size - first, width).noalias() +=
        matrix.bottomLeftCorner(size - first, first) * passed;
    for (Eigen::Index j = first; j < first + width; ++j) {
      auto column = matrix.col(j).tail(size - 1 - j);
      for (Eigen::Index k = first; k < j; ++k) {
        column += pivots[k] * matrix(j, k) * matrix.col(k).tail(column.size());
      }
      pivots[j] = column.sum();
      column /= pivots[j];
    }
  }
  return pivots;
}

// Turns the fractions into the inverse of the Laplacian with the last agent held at zero, by
// Takahashi's recurrence, whose terms are all positive here.
void invert_eliminated(Eigen::MatrixXd& matrix, const Eigen::VectorXd& pivots) {
  const Eigen::Index size = matrix.rows();
  matrix(size - 1, size - 1) = 0;
  for (Eigen::Index end = size - 1; end > 0; end -= kPanelWidth) {
    const Eigen::Index first = std::max<Eigen::Index>(end - kPanelWidth, 0);
    const Eigen::Index done = size - end;
    const Eigen::MatrixXd fractions = matrix.middleCols(first, end - first);
    const Eigen::MatrixXd onward = fractions.bottomRows(done);
    matrix.block(end, first, done, end - first).setZero().noalias() +=
        matrix.bottomRightCorner(done, done) * onward;
    for (Eigen::Index j = end - 1; j >= first; --j) {
      const auto passed = fractions.col(j - first).tail(size - 1 - j);
      for (Eigen::Index k = j + 1; k < end; ++k) {
        matrix.col(j).tail(done) += fractions(k, j - first) * matrix.col(k).tail(done);
        matrix(k, j) = passed.dot(matrix.col(k).tail(passed.size()));
      }
      matrix(j, j) = 1 / pivots[j] + passed.dot(matrix.col(j).tail(passed.size()));
      for (Eigen::Index k = j + 1; k < size; ++k) matrix(j, k) = matrix(k, j);
    }
  }
}

// The inverse of the Laplacian with the last agent held at zero.
Eigen::MatrixXd grounded_inverse(std::size_t agents, std::span<const WeightedLink> links) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(agents, agents);
  for (const auto& [a, b, weight] : links) matrix(std::max(a, b), std::min(a, b)) = weight;
  invert_eliminated(matrix, eliminate_densely(matrix));
  return matrix;
}

}  // namespace

std::vector<WeightedLink> weighted_links(const Graph& graph, std::span<const double> arc_values) {
  std::vector<WeightedLink> links;
  links.reserve(graph.edges());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      if (graph.target(arc) < agent) continue;
      const double weight = arc_values[arc] + arc_values[graph.reverse(arc)];
      if (weight > 0) links.push_back({agent, graph.target(arc), weight});
    }
  }
  return links;
}

double cluster_bound(std::size_t agents, std::vector<WeightedLink> links) {
  std::vector<LinkCluster> clusters(agents);
  for (AgentIndex agent = 0; agent < agents; ++agent) clusters[agent].parent = agent;
  for (const auto& [a, b, weight] : links) {
    for (const AgentIndex end : {a, b}) {
      ++clusters[end].open_arcs;
      clusters[end].whole_weight = clusters[end].open_weight += weight;
    }
  }
  std::stable_sort(links.begin(), links.end(),
                   [](const auto& x, const auto& y) { return x.weight > y.weight; });
  const auto everyone = static_cast<double>(agents);
  double bound = kInfinity;
  for (const WeightedLink& link : links) {
    LinkCluster* large = &clusters[cluster_root(clusters, link.a)];
    LinkCluster* small = &clusters[cluster_root(clusters, link.b)];
    if (large != small) {
      if (large->size < small->size) std::swap(large, small);
      for (const LinkCluster* side : {large, small}) {
        // Rounding in the heavy links can swamp the open weight; but no open arc outweighs this
        // one.
        const double cut =
            std::min(side->open_weight + 1e-9 * side->whole_weight, side->open_arcs * link.weight);
        bound = std::min(bound, cut * everyone / (side->size * (everyone - side->size)));
      }
      small->parent = large->parent;
      large->size += small->size;
      large->open_arcs += small->open_arcs;
      large->open_weight += small->open_weight;
      large->whole_weight += small->whole_weight;
      if (large->size == agents) return bound;
    }
    large->open_arcs -= 2;
    large->open_weight -= 2 * link.weight;
  }
  return 0;
}

// An eigenvalue solver errs by a part of the largest eigenvalue, so it is given the pseudoinverse.
double exact_connectivity(std::size_t agents, std::span<const WeightedLink> links) {
  Eigen::MatrixXd matrix = grounded_inverse(agents, links);
  Eigen::VectorXd means(agents);
  for (Eigen::Index j = 0; j < means.size(); ++j) means[j] = matrix.col(j).mean();
  const double mean = means.mean();
  for (Eigen::Index j = 0; j < means.size(); ++j) {
    matrix.col(j).array() -= means.array() + (means[j] - mean);
  }
  return 1 / symmetric_eigenvalues(matrix).maxCoeff();
}

double largest_resistance(std::size_t agents, std::span<const WeightedLink> links) {
  constexpr std::size_t kMostAgents = 2000;
  double largest = 0;
  if (agents > kMostAgents) {
    for (const WeightedLink& link : links) largest = std::max(largest, 1 / link.weight);
    return largest;
  }
  const Eigen::MatrixXd inverse = grounded_inverse(agents, links);
  for (const auto& [a, b, weight] : links) {
    const double between = inverse(std::max(a, b), std::min(a, b));
    largest = std::max(largest, inverse(a, a) + inverse(b, b) - 2 * between);
  }
  return largest;
}

}  // namespace gossipsim
