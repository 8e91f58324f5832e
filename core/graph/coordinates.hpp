#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "core/graph/graph.hpp"

namespace gossipsim {

inline constexpr Point kNowhere{std::numeric_limits<double>::quiet_NaN(),
                                std::numeric_limits<double>::quiet_NaN()};

inline bool is_known(Point point) { return std::isfinite(point.x) && std::isfinite(point.y); }

/// Between two agents with coordinates: in kilometres along a great circle if the graph is
/// geographic, and otherwise in a straight line.
double distance_between(const Graph& graph, AgentIndex a, AgentIndex b);

/// The graph's positions on a flat page, with each agent that has none put among its neighbours.
/// Empty if most agents have none, or all are on one spot.
std::vector<Point> completed_positions(const Graph& graph);

}  // namespace gossipsim
