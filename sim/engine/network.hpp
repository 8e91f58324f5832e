#pragma once
// What the engine is told about a network: when agents wake, and what befalls their messages.

#include <cstdint>
#include <optional>
#include <vector>

#include "core/support/types.hpp"
#include "sim/engine/time_lattice.hpp"

namespace gossipsim {

inline constexpr ArcIndex kNoArc = ~ArcIndex{0};

struct Wakeup {
  double time;
  AgentIndex agent;
  ArcIndex arc = kNoArc;  ///< Toward the chosen neighbour.
};

struct Clocks {
  enum class Kind { kPoisson, kPeriodic, kBernoulli, kScript };

  Kind kind = Kind::kPoisson;
  /// The rate, period or probability: one per agent, or one for all.
  std::vector<double> values{1};
  std::vector<Wakeup> script;  ///< In order of time.

  double value(AgentIndex agent) const { return values[values.size() == 1 ? 0 : agent]; }
  /// Wake-ups per unit of time; not for a script.
  double rate(AgentIndex agent) const {
    return kind == Kind::kPeriodic ? 1 / value(agent) : value(agent);
  }
};

enum class Selection { kUniform, kRoundRobin, kMetropolis, kWeighted };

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
};

/// Replaces part of the network's law in both directions of one link.
struct LinkOverride {
  ArcIndex arc;
  std::optional<DelayLaw> delay;
  std::optional<LossLaw> loss;
};

/// Exponential spells of working and of failure, starting with one of working.
struct Spells {
  double mean_up;
  double mean_down;
};

struct Fault {
  enum class Subject { kLink, kAgent };

  double time;
  Subject subject;
  std::uint32_t index;  ///< An agent, or the lower-numbered of a link's two arcs.
  bool down;
};

struct Network {
  Clocks clocks;
  Selection selection = Selection::kUniform;
  LinkLaw law;
  std::vector<LinkOverride> overrides;
  bool fifo = false;
  std::optional<Spells> link_failures;
  std::optional<Spells> agent_failures;
  bool reset_on_repair = false;
  std::vector<Fault> script;  ///< In order of time.
  /// Where instants can coincide, if rounding could part them. So ties hold in any unit of time.
  std::optional<TimeLattice> lattice;

  double snap(double time) const { return lattice ? lattice->snap(time) : time; }
};

}  // namespace gossipsim
