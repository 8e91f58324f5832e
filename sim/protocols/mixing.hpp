#pragma once

#include <algorithm>

#include "core/graph/graph.hpp"
#include "sim/engine/agent.hpp"

namespace gossipsim {

/// Metropolis weights: W_vw = 1/(1 + max(d_v, d_w)), and the rest on the diagonal. They are settled
/// before a run, like the steps.
class MixingMatrix {
 public:
  explicit MixingMatrix(const Graph& graph) : graph_(graph) {}

  /// An agent's row of (I − W) x, where `heard(link)` is that neighbour's x.
  template <class Vec>
  Vec disagreement(AgentIndex agent, const Vec& x, const auto& heard) const {
    Vec sum{};
    LinkIndex link = 0;
    for (const AgentIndex neighbor : graph_.neighbors(agent)) {
      sum += (x - heard(link++)) / (1.0 + std::max(graph_.degree(agent), graph_.degree(neighbor)));
    }
    return sum;
  }

  /// By power iteration, so it may be slightly too high.
  double least_eigenvalue() const;

 private:
  const Graph& graph_;
};

}  // namespace gossipsim
