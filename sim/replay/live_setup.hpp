#pragma once
// What a live page carries beside the engine. It is written and read by the same version.

#include <optional>
#include <string>

#include "sim/replay/replay.hpp"
#include "sim/scenario/parsed_inputs.hpp"

namespace gossipsim {

/// The bytes that the engine in a page may use.
inline constexpr double kPageMemory = 1e9;

struct LiveSetup {
  Node scenario;
  ReplayRequest request;
  ParsedInputs inputs;
  std::optional<GraphDraft> given_graph;
};

/// Paths become bare file names. Throws InputError if it is more than a page may carry.
std::string setup_to_json(const LiveSetup& setup);
LiveSetup setup_from_json(const std::string& text);

}  // namespace gossipsim
