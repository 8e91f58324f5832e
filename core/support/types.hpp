#pragma once

#include <cstdint>
#include <limits>

namespace gossipsim {

/// Agents are numbered from 0 inside the program; users see their ids.
using AgentIndex = std::uint32_t;

/// One direction of an edge. The arcs that leave an agent are consecutive.
using ArcIndex = std::uint32_t;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace gossipsim
