#pragma once

#include <cstddef>

namespace gossipsim {

inline constexpr std::size_t kMaxAgents = 50'000'000;
inline constexpr std::size_t kMaxEdges = 200'000'000;

/// Throws InputError past either limit, or if the graph would not fit in memory.
/// Takes doubles, so that callers' products cannot overflow.
void check_graph_size(double agents, double edges);

}  // namespace gossipsim
