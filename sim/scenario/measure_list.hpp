#pragma once
// From the measures that a problem and a user declare to the columns that runs can have.

#include <vector>

#include "sim/scenario/experiment.hpp"

namespace gossipsim {

/// Whether the columns can be known only once the algorithms and the optimum are.
bool needs_readings(const std::vector<Measure>& declared);

/// Unfolds those that need it, and refuses `problem` if two have one name.
std::vector<Measure> settle_measures(const std::vector<Measure>& declared,
                                     const Experiment& experiment, const Node& problem);

}  // namespace gossipsim
