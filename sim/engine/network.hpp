#pragma once
// What the engine is told about a network: when agents wake, and how long they work, and what
// befalls their messages.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/support/types.hpp"
#include "sim/engine/time_lattice.hpp"
#include "sim/engine/timeline.hpp"

namespace gossipsim {

inline constexpr ArcIndex kNoArc = ~ArcIndex{0};

/// The size of a message's header, and of each number that it carries.
inline constexpr std::uint64_t kBitsPerNumber = 64;
constexpr std::uint64_t message_bits(std::uint64_t numbers) {
  return kBitsPerNumber * (1 + numbers);
}

struct Wakeup {
  double time;
  AgentIndex agent;
  ArcIndex arc = kNoArc;  ///< Toward the chosen neighbour.
};

struct Clocks {
  enum class Kind { kPoisson, kPeriodic, kBernoulli, kScript, kReady };

  Kind kind = Kind::kPoisson;
  /// The rate, period or probability: one per agent, or one for all.
  std::vector<double> values{1};
  std::vector<Wakeup> script;  ///< In order of time.

  double value(AgentIndex agent) const { return values[values.size() == 1 ? 0 : agent]; }
  bool has_rates() const { return kind != Kind::kScript && kind != Kind::kReady; }
  /// Wake-ups per unit of time; needs has_rates().
  double rate(AgentIndex agent) const {
    return kind == Kind::kPeriodic ? 1 / value(agent) : value(agent);
  }
};

enum class Selection { kUniform, kRoundRobin, kMetropolis, kWeighted, kFastest };

struct DelayLaw {
  enum class Kind { kConstant, kUniform, kExponential, kLognormal, kPareto, kPerArc };

  Kind kind = Kind::kConstant;
  double mean = 0;   ///< Of every kind.
  double shape = 0;  ///< Sigma of the lognormal law, or Pareto's exponent.
  double min = 0;
  double max = 0;
  std::vector<double> per_arc;

  bool is_fixed() const { return kind == Kind::kConstant || kind == Kind::kPerArc; }
};

struct LossLaw {
  double probability = 0;
  std::optional<double> mean_burst_length;  ///< Without it, losses are independent.
};

struct LinkLaw {
  DelayLaw delay;
  LossLaw loss;
  double bandwidth = kInfinity;  ///< Bits per unit of time.
};

/// Replaces part of the network's law in both directions of one link.
struct LinkOverride {
  ArcIndex arc;
  std::optional<DelayLaw> delay;
  std::optional<LossLaw> loss;
  std::optional<double> bandwidth;
};

/// A step takes `least` + (its agent's mean − `least`) × a draw from `scatter`, whose mean is 1.
struct Compute {
  std::vector<double> means;  ///< One per agent, or one for all.
  DelayLaw scatter{DelayLaw::Kind::kConstant, 1};
  double least = 0;
  bool per_row = false;
  bool keeps_all_messages = false;

  double mean(AgentIndex agent) const { return means[means.size() == 1 ? 0 : agent]; }
};

/// Exponential spells of working and of failure, starting with one of working.
struct Spells {
  double mean_up;
  double mean_down;

  double down_share() const { return mean_down / (mean_up + mean_down); }
};

struct Fault {
  enum class Subject { kLink, kAgent, kPresence, kMember, kHonesty, kCosts };

  double time;
  Subject subject;
  std::uint32_t index;  ///< An agent; the lower of a pair's two arcs; or a changing graph's link.
  bool down;
};

/// The fate of one message, in place of what the laws draw for it.
struct ScriptedMessage {
  ArcIndex arc;
  std::uint64_t number;         ///< Among those that leave on that arc, from 1.
  std::optional<double> delay;  ///< Without one, it is lost.

  bool comes_before(const ScriptedMessage& other) const {
    return arc != other.arc ? arc < other.arc : number < other.number;
  }
};

struct Network {
  Clocks clocks;
  Selection selection = Selection::kUniform;
  std::vector<double> fastest_shares;  ///< For each arc, with that selection.
  LinkLaw law;
  std::vector<LinkOverride> overrides;
  std::optional<Compute> compute;
  std::vector<double> uplinks;  ///< One per agent, one for all, or none.
  double noise = 0;             ///< The standard deviation on each number of a vector that arrives.
  bool fifo = false;
  bool aware = false;  ///< Agents know which of their links are up.
  std::optional<Spells> link_failures;
  std::optional<Spells> agent_failures;
  bool reset_on_repair = false;
  std::vector<Fault> script;              ///< In order of time.
  std::vector<ScriptedMessage> messages;  ///< By arc, then number.
  /// Where instants can coincide, if rounding could part them. So ties hold in any unit of time.
  std::optional<TimeLattice> lattice;
  Timeline timeline;

  double snap(double time) const { return lattice ? lattice->snap(time) : time; }
  /// When the costs of the period after this one begin.
  double end_of_period(std::uint64_t period) const {
    const double end = static_cast<double>(period + 1) * timeline.period;
    return end < timeline.changes_end ? snap(end) : kInfinity;
  }
  double uplink(AgentIndex agent) const {
    return uplinks.empty() ? kInfinity : uplinks[uplinks.size() == 1 ? 0 : agent];
  }
  bool limits_rates() const {
    return law.bandwidth < kInfinity || !uplinks.empty() ||
           std::ranges::any_of(overrides,
                               [](const LinkOverride& link) { return link.bandwidth.has_value(); });
  }
  /// Whether steps or sending take time.
  bool is_timed() const { return compute || limits_rates(); }
};

}  // namespace gossipsim
