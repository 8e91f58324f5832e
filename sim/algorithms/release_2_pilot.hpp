#pragma once
// Kept for `behavior: 2`. A stored study with `resample` finds each draw's steps anew, and must
// find the same ones.

#include "sim/algorithms/pilot_flight.hpp"

namespace gossipsim::release_2 {

/// Halves the step of a tracking method on a directed or changing graph, until twice it is stable.
Steps piloted_steps(const AlgorithmType& type, const Setup& guessed, Remarks& remarks);

}  // namespace gossipsim::release_2
