#pragma once
// What a method asks of agents and links, as far as that can be said before a run.

#include <cstdint>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// Per agent and unit of time, where a wake-up costs a step at one or both ends of a link. For a
/// script of wake-ups they are rough.
struct PairwiseRates {
  std::vector<double> wakeups;
  std::vector<double> requests;  ///< That are sent to it.
  std::vector<double> steps;
};
PairwiseRates pairwise_rates(const Model& model, bool steps_to_answer);

/// Names the link, the uplink and the agent that are worst off, if they can never catch up. Each
/// wake-up leads to a request and its reply, or else to a message on every link, each of that many
/// bits.
void warn_of_overload(const Setup& setup, std::uint64_t bits);

}  // namespace gossipsim
