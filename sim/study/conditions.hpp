#pragma once

#include <string>
#include <vector>

#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// The clocks and the network of a resolved scenario, as phrases such as "10% of messages lost".
std::vector<std::string> conditions_of(const Node& scenario, const Network& built);

}  // namespace gossipsim
