#pragma once
// The options that methods share, which the engine applies behind the calls of their agents.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/costs/minibatches.hpp"
#include "core/problems/problem.hpp"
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

/// Where x starts: at a common point, or drawn for each agent; and then inside the bounds.
struct Start {
  std::vector<double> point;  ///< Empty for 0.
  double deviation = 0;

  bool is_zero() const { return point.empty() && deviation == 0; }

  /// The same again after a reset, and for every method of a replication.
  void place(AgentIndex agent, const Streams& streams, const Box& box, std::span<double> x) const {
    Rng rng = streams.open(Purpose::kStart, agent);
    for (std::size_t j = 0; j < x.size(); ++j)
      x[j] = deviation > 0 ? deviation * rng.normal() : point.empty() ? 0 : point[j];
    box.project(x);
  }
};

struct MethodOptions {
  Start start;
  MixingWeights weights;
  Compression compression;
  std::uint64_t local_steps = 1;
  std::optional<Sampling> sampling;
  std::vector<double> assumed_smoothness;  ///< For each agent, where it is not the problem's.

  /// L_v, as the bounds on steps must take it.
  double smoothness(const Problem& problem, AgentIndex agent) const {
    return assumed_smoothness.empty() ? problem.smoothness(agent) : assumed_smoothness[agent];
  }
};

}  // namespace gossipsim
