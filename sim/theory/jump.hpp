#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "core/graph/graph.hpp"
#include "sim/algorithms/linear_handlers.hpp"
#include "sim/algorithms/timing.hpp"
#include "sim/theory/events.hpp"
#include "sim/theory/linear_system.hpp"

namespace gossipsim {

/// A protocol on a network without delay.
struct ProbedNetwork {
  const LinearHandlers& handlers;
  const Graph& graph;
  Timing timing;
  /// Where each agent's entries begin in the state; then its size.
  std::vector<std::size_t> firsts;

  /// Each of the agent's entries, as the unknown that it is.
  LinearHandlers::Entries unknowns_of(AgentIndex agent) const;
};

/// All that one instant can do to the state: some wake-ups, and the messages that they bring about.
///
/// Every handler that may run is run once, in the engine's order, and its change is multiplied by
/// the indicator of the event that it does. So losses and clocks need not be enumerated together.
class Jump {
 public:
  explicit Jump(const ProbedNetwork& network) : network_(network) {}

  /// `chances` has that of waking with each link chosen; or, if none is, that of waking.
  void wake(AgentIndex agent, const std::vector<double>& chances);
  void deliver_all();

  /// These two add the moments of the change, for a jump that comes at this rate.
  void add_mean(double rate, std::vector<Eigen::Triplet<double>>& drift) const;
  void add_couplings(double rate, LinearSystem& system) const;

 private:
  struct Change {
    Events::Id event;
    int row;
    int column;
    double weight;
  };

  template <class Handler>
  void run_if(Events::Id event, AgentIndex agent, Handler handler);
  LinearForm only_if(Events::Id event, const LinearForm& form);
  std::vector<Change> changes() const;

  const ProbedNetwork& network_;
  Events events_;
  std::map<AgentIndex, LinearHandlers::Entries> touched_;
  std::deque<std::pair<Events::Id, LinearHandlers::Message>> in_flight_;
};

}  // namespace gossipsim
