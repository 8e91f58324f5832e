#pragma once

#include <string>

#include "core/text/text_file.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// Reads one YAML document, with aliases and `<<` expanded. A repeated key or a second document is
/// an InputError.
Node parse_yaml(const TextFile& file);

/// Reads a value that was not written in a file; every node in it gets `origin`.
Node parse_yaml_value(const std::string& text, const Origin& origin);

}  // namespace gossipsim
