#pragma once

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {

/// For a method that is biased by a link that is never chosen, as `fastest` may leave one. Refuses
/// that, and warns of a link that is hardly ever chosen.
void require_every_link(const Setup& setup);

}  // namespace gossipsim
