#pragma once

#include <cstdint>
#include <string>

namespace gossipsim {

/// The header of a protocol in which a waking agent asks and its neighbour answers.
enum class Turn : std::uint8_t { kRequest, kReply };

inline std::string name_of(Turn turn) { return turn == Turn::kRequest ? "request" : "reply"; }

}  // namespace gossipsim
