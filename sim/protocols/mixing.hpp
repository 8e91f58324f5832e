#pragma once

#include <algorithm>

#include "sim/algorithms/model.hpp"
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
      sum += (x - heard(link++)) / inverse_weight(agent, neighbor);
    }
    return sum;
  }

  /// (1 + the least eigenvalue of W)/max L, which bounds the step of a method that mixes by W.
  double step_bound(const Model& model) const;
  /// 1 less the second largest eigenvalue of W, roughly.
  double gap(const Spectrum& spectrum) const;

 private:
  double inverse_weight(AgentIndex a, AgentIndex b) const {
    return 1.0 + std::max(graph_.degree(a), graph_.degree(b));
  }
  /// It may be slightly too high.
  double least_eigenvalue() const;

  const Graph& graph_;
};

}  // namespace gossipsim
