#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/results/plan.hpp"
#include "sim/study/experiments.hpp"
#include "sim/study/searches.hpp"

namespace gossipsim {

/// Takes one search from where it stands to its choice. `report` is told the share done, roughly,
/// and may throw to end the work.
void finish_search(Search search, const AlgorithmFacts& facts, Experiments& experiments,
                   SearchSource& source, const std::function<void(double)>& report);

/// What a user should know of a choice. `of_steps` has what the method itself says of it.
std::vector<std::string> warnings_of_choice(const AlgorithmFacts& facts, const std::string& targets,
                                            const std::vector<std::string>& of_steps);

/// With which each of those starts.
std::string tuning_subject(const std::string& label);
/// Whether one of those says that a step may diverge.
bool is_beyond_theorem(const std::string& warning);

/// Such as "mu 0.5, tau 0.21".
std::string chosen_text(const Tuning& tuning);

}  // namespace gossipsim
