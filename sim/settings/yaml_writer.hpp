#pragma once

#include <string>

#include "sim/settings/node.hpp"

namespace gossipsim {

/// A YAML document that reads back as the same tree.
std::string to_yaml(const Node& node);

/// The same on one line.
std::string to_inline_yaml(const Node& node);

}  // namespace gossipsim
