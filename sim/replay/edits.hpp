#pragma once
// What a live page may ask for. It may come from anybody's link, so every part of it is bounded.

#include <cstddef>
#include <string>
#include <vector>

#include "sim/settings/node.hpp"

namespace gossipsim {

inline constexpr std::size_t kMostEditBytes = 64 << 10;

std::vector<std::string> topologies_on_offer(std::size_t agents);
std::vector<std::string> selections_on_offer();

/// Checks a JSON object of edits for a scenario of so many agents, as docs/replay-format.md lists
/// them. Throws InputError at the first mistake.
Node read_edits(const std::string& text, std::size_t agents);

}  // namespace gossipsim
