#pragma once
// Puts faults into a scenario, and takes them out.

#include <span>
#include <string_view>
#include <vector>

#include "core/random/rng.hpp"
#include "sim/stress/lab.hpp"

namespace gossipsim::stress {

/// To so many significant digits.
double tidy(double value, int digits = 2);
/// The time between two wake-ups of the fastest agent, tidied. Faults are sized in it.
double unit_of(const Model& model);

/// Each agent comes after one of its neighbours, if the graph is connected.
std::vector<AgentIndex> outward_from(const Graph& graph, AgentIndex first);

/// The sizes at which a fault is tried on the user's scenario, in rising order.
std::vector<double> ladder_of(FaultKind kind, double unit);
/// The size that is no fault at all.
double harmless_size(FaultKind kind);
/// What a size measures, as in "share of messages lost".
std::string_view size_name(FaultKind kind);
/// One to try between two others, or `low` if none is left.
double size_between(FaultKind kind, double low, double high);

/// With the fault in its plainest form. `mixable` are the kinds that make up a mixture.
Node with_fault(const Specimen& ground, FaultKind kind, double size,
                std::span<const FaultKind> mixable);

struct DrawnFault {
  Node scenario;
  double size;
};
/// With the fault in any form and size. Half of the time there is delay as well.
DrawnFault with_drawn_fault(const Specimen& ground, FaultKind kind,
                            std::span<const FaultKind> mixable, Rng& rng);

/// Whether random or scripted. Without `kStraggler`, all agents are as quick as the quickest.
Node without_fault(Node scenario, FaultKind kind);
/// Removes what an edit has left without effect.
void drop_leftovers(Node& scenario);

}  // namespace gossipsim::stress
