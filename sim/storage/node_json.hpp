#pragma once

#include "sim/settings/node.hpp"
#include "sim/storage/json.hpp"

namespace gossipsim {

Json node_to_json(const Node& node);
Node node_from_json(const Json& json);

}  // namespace gossipsim
