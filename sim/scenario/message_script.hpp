#pragma once
// The key `network.messages`.

#include <vector>

#include "core/graph/graph.hpp"
#include "sim/engine/network.hpp"
#include "sim/settings/node.hpp"
#include "sim/settings/shape.hpp"

namespace gossipsim {

Shape messages_shape();
std::vector<ScriptedMessage> build_message_script(const Node& messages, const Graph& graph);

}  // namespace gossipsim
