#pragma once

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

#include "core/graph/graph.hpp"
#include "core/problems/problem.hpp"
#include "sim/engine/channel.hpp"
#include "sim/engine/faults.hpp"
#include "sim/engine/liars.hpp"
#include "sim/engine/method_options.hpp"
#include "sim/engine/open_links.hpp"
#include "sim/engine/process.hpp"
#include "sim/engine/supported.hpp"
#include "sim/engine/timers.hpp"
#include "sim/engine/trace.hpp"
#include "sim/engine/wakeups.hpp"

namespace gossipsim {

inline constexpr double kLastTime = std::numeric_limits<double>::max();

/// An ideal device that tells all agents at once when all have come to it. It sends nothing.
class Barrier {
 public:
  explicit Barrier(std::size_t agents) : agents_(agents) {}

  void arrive() {
    if (++arrived_ < agents_) return;
    arrived_ = 0;
    ++openings_;
  }
  std::uint64_t openings() const { return openings_; }

 private:
  std::size_t agents_;
  std::size_t arrived_ = 0;
  std::uint64_t openings_ = 0;
};

/// What one run is given. All that it refers to must outlive the run.
struct RunInput {
  const Graph& graph;
  const Network& network;
  const Problem& problem;
  const MethodOptions& options;
  Features features;
  Streams streams;
  TraceSink* trace = nullptr;
};

/// The part of a run that depends on no protocol. Every loop works on it.
struct World {
  World(const RunInput& input, bool with_neighbors);

  double next_scheduled() const { return std::min(faults.next_time(), wakeups.next_time()); }

  bool is_within(const Limits& limits) const {
    return counters.updates < limits.updates && counters.messages < limits.messages &&
           counters.dispatches < limits.dispatches;
  }

  /// For when no event is left before that time.
  Pause pause_at(double time) {
    if (time == kInfinity) return Pause::kIdle;
    now = std::max(now, time);
    return Pause::kTime;
  }

  /// Counts a message that the channel has given this fate, and keeps its arrival finite.
  Channel::Fate dispatch(Channel::Fate fate, std::uint64_t bits) {
    fate.arrival = fate.arrival < kLastTime ? fate.arrival : kLastTime;
    const double kept = fate.arrival * static_cast<double>(!fate.lost);  // Without a branch.
    last_arrival = kept < last_arrival ? last_arrival : kept;
    ++counters.messages;
    counters.bits += bits;
    return fate;
  }

  /// Of a message that is due now.
  bool loses(const auto& letter) const {
    return letter.is_dropped() ||
           (faults.possible() &&
            (faults.is_down(letter.receiver()) || faults.has_cut(letter.arc, letter.number())));
  }

  /// Goes on to the next fault, and returns it unless it changed nothing.
  std::optional<Fault> apply_fault();

  /// Whether a message that comes over the receiver's arc back to its sender is to be replaced.
  bool is_lie(ArcIndex arc) const { return liars && faults.roster().lies(graph.target(arc)); }

  /// Finite, and on the lattice if only rounding would keep it off.
  double after(double time, double duration) const {
    const double later = time + duration;
    return std::min(network.lattice ? std::max(time, network.snap(later)) : later, kLastTime);
  }

  double passes_of(std::uint64_t rows_touched) const {
    return static_cast<double>(rows_touched) / rows;
  }

  Channel channel;
  const Graph& graph;
  const Network& network;
  const MethodOptions& options;
  Streams streams;
  Wakeups wakeups;
  Faults faults;
  std::optional<OpenLinks> open_links;  ///< Only the general loop heeds them.
  Counters counters;
  double now = 0;
  double last_arrival = 0;
  Timers timers;
  Barrier barrier;
  std::size_t dimension;
  double rows = 0;  ///< Of all agents' data.
  bool chooses_neighbors;
  std::size_t most_vectors = 0;  ///< In one chain.
  Rng rng;
  std::bitset<8> used;                           ///< By Service.
  std::unique_ptr<Liars> liars;                  ///< Only the general loop keeps them informed.
  std::shared_ptr<const Problem> changed_costs;  ///< As for a Process.

 private:
  void flip_labels();

  CostSequence costs_;
  bool is_flipped_ = false;
};

/// A process that is a World's agents at work.
class NetworkRun : public Process {
 public:
  double now() const final { return world_.now; }
  bool has_used(Service service) const final { return world_.used[static_cast<int>(service)]; }
  Epoch epoch() const final { return world_.faults.epoch(); }
  std::shared_ptr<const Problem> changed_costs() const final { return world_.changed_costs; }
  std::size_t estimates() const final { return world_.graph.agents(); }

 protected:
  NetworkRun(const RunInput& input, bool chooses_neighbors) : world_(input, chooses_neighbors) {}

  World world_;
};

}  // namespace gossipsim
