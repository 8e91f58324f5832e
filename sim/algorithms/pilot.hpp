#pragma once

#include <functional>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// A method in rounds has the same iterates on any network, so its pilot takes a perfect one.
enum class PilotNetwork { kPerfect, kAsGiven };

/// `guess`, halved until twice the step is stable in a short run on one-dimensional quadratics of
/// the agents' curvatures. On directed and changing graphs no formula foresees every resonance.
double piloted_step(const Setup& setup, double guess, PilotNetwork network,
                    const std::function<Launcher(Setup&, double step)>& launch);

}  // namespace gossipsim
