#pragma once
// Stand-ins for the user's graph and problem, on which a trial is quick and a failure plain.

#include <cstddef>
#include <vector>

#include "sim/stress/lab.hpp"

namespace gossipsim::stress {

/// Scalar costs for so many agents: an average if that is the specimen's problem, and otherwise
/// quadratics that are no stiffer than its own.
Node plain_problem(const Specimen& like, std::size_t agents);

/// The scenario on a path of so many agents with a plain problem, and with all agents alike.
Node on_a_path(const Specimen& like, std::size_t agents);

/// The same on graphs of two to six agents, under several kinds of clock.
std::vector<Node> small_networks(const Specimen& like);

}  // namespace gossipsim::stress
