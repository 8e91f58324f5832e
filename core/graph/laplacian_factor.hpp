#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/graph/embedding.hpp"
#include "core/graph/weighted_links.hpp"

namespace gossipsim {

/// Kyng and Sachdeva's approximate Cholesky factor of a weighted Laplacian, as a preconditioner.
/// It stays sparse on every graph, and is exact on trees and rings. It is deterministic.
class LaplacianFactor {
 public:
  /// The links of positive weight must connect the agents.
  LaplacianFactor(std::size_t agents, std::span<const WeightedLink> links);

  /// Applies the approximate pseudoinverse to each coordinate of centered points.
  void solve(Embedding& points) const;

  std::size_t entries() const { return fractions_.size(); }

  /// A neighbor, and the weight of the link to it.
  struct Tie {
    AgentIndex agent;
    double weight;
  };

 private:
  struct Pivot {
    AgentIndex agent;
    double weight;
    std::size_t first;  ///< Its range of `fractions_`.
    std::size_t end;
  };

  std::vector<Pivot> pivots_;
  std::vector<Tie> fractions_;
};

}  // namespace gossipsim
