#pragma once
// The options that methods share, which the engine applies behind the calls of their agents.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/costs/minibatches.hpp"
#include "core/problems/problem.hpp"
#include "sim/engine/aggregation.hpp"
#include "sim/engine/compression.hpp"

namespace gossipsim {

/// W_vw = 1/(base + per_degree · max(d_v, d_w)); as it starts, Metropolis weights.
struct MixingWeights {
  double base = 1;
  double per_degree = 1;

  double divisor(std::uint32_t degree, std::uint32_t other_degree) const {
    return base + per_degree * std::max(degree, other_degree);
  }
  bool operator==(const MixingWeights& other) const = default;
};

/// Where x starts: at a common point, given or drawn, or else drawn for each agent; and then inside
/// the bounds.
struct Start {
  std::vector<double> point;  ///< Empty for 0.
  double deviation = 0;
  std::function<void(Rng&, std::span<double>)> draw_common;

  bool is_zero() const { return point.empty() && deviation == 0 && !draw_common; }

  /// The same again after a reset, and for every method of a replication.
  void place(AgentIndex agent, const Streams& streams, const Box& box, std::span<double> x) const {
    Rng rng = streams.open(Purpose::kStart, draw_common ? 0 : agent);
    if (draw_common) draw_common(rng, x);
    for (std::size_t j = 0; j < x.size() && !draw_common; ++j)
      x[j] = deviation > 0 ? deviation * rng.normal() : point.empty() ? 0 : point[j];
    box.project(x);
  }
};

struct MomentumRule {
  enum class Kind { kHeavyBall, kNesterov, kQuasiGlobal };

  Kind kind = Kind::kHeavyBall;
  double beta = 0;
  /// The direction over the gradient, where x is at rest. A penalty's step must grow alike, or it
  /// would count for too little.
  double gain_at_rest = 1;

  static MomentumRule of(Kind kind, double beta) {
    return {kind, beta, kind == Kind::kQuasiGlobal ? 1 : 1 / (1 - beta)};
  }
  /// The factor on the longest stable step. Quasi-global momentum allows a little more.
  double reach() const {
    if (kind == Kind::kQuasiGlobal) return 1;
    return (1 + beta) / (kind == Kind::kNesterov ? 1 + 2 * beta : 1);
  }
  /// The factor on a step that keeps the pace along a steady slope.
  double pace() const { return 1 - beta; }
};

struct MethodOptions {
  Start start;
  MixingWeights weights;
  Compression compression;
  std::uint64_t local_steps = 1;
  std::optional<Sampling> sampling;
  std::vector<double> assumed_smoothness;  ///< For each agent, where it is not the problem's.
  MomentumRule momentum;
  AggregationRule aggregation;

  /// L_v, as the bounds on steps must take it.
  double smoothness(const Problem& problem, AgentIndex agent) const {
    return assumed_smoothness.empty() ? problem.smoothness(agent) : assumed_smoothness[agent];
  }
};

}  // namespace gossipsim
