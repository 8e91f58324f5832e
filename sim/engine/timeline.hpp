#pragma once
// Who counts, and with which cost, as a function of time. Agents that lie, agents that leave and
// costs that change each begin an epoch of it, which has an optimum of its own.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/random/rng.hpp"
#include "core/support/types.hpp"

namespace gossipsim {

class Problem;
class Liars;

struct Epoch {
  std::size_t turns = 0;  ///< Of the timeline's, that have happened.
  std::uint64_t period = 0;
};

/// Replaces a vector that has come over the receiver's arc back to its sender.
using Lie = std::function<void(Liars&, ArcIndex, std::span<double>)>;

struct Adversary {
  std::vector<AgentIndex> agents;  ///< In order.
  double from = 0;
  Lie lie;  ///< Without one, they train on flipped labels.
};

/// All agents' costs in a period, of which it is never asked for an earlier one.
using CostSequence = std::function<std::shared_ptr<const Problem>(std::uint64_t period)>;

struct Timeline {
  struct Turn {
    enum class Kind { kLeaves, kJoins, kLies };

    double time;  ///< Above 0.
    Kind kind;
    AgentIndex agent;
  };

  std::vector<Turn> turns;  ///< In order of time.
  std::vector<AgentIndex> absent_at_first;
  std::optional<Adversary> adversary;
  double period = kInfinity;       ///< Of the costs.
  double changes_end = kInfinity;  ///< From then on, they stay as they are.
  /// For one run, before the adversary has flipped any labels or after.
  std::function<CostSequence(const Streams&, bool is_flipped)> open_costs;

  bool changes_members() const {
    return !absent_at_first.empty() || std::ranges::any_of(turns, [](const Turn& turn) {
      return turn.kind != Turn::Kind::kLies;
    });
  }
  bool changes_costs() const { return period < kInfinity; }
  bool has_several_epochs() const { return !turns.empty() || changes_costs(); }
  /// Then all agents always count, with the costs that they began with.
  bool is_plain() const { return !has_several_epochs() && !adversary && absent_at_first.empty(); }
};

}  // namespace gossipsim
