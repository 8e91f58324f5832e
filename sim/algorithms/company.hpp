#pragma once
// How many neighbours an agent can count on, and whether that is enough for a robust rule.

#include <cstdint>
#include <vector>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// Of those that send to it.
struct Company {
  std::uint32_t neighbors;
  std::uint32_t liars = 0;
};

/// For each agent, the fewest neighbours and the most liars that it has while it is present.
std::vector<Company> worst_company(const Model& model);

/// Names the honest agents for which the rule of `aggregate` cannot do its job.
void warn_of_weak_rule(const Setup& setup);
/// The same for a server, which hears from so many clients in a round.
void warn_of_weak_rule(const Setup& setup, AgentIndex server, std::uint32_t clients, bool trains);

}  // namespace gossipsim
