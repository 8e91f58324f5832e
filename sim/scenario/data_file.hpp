#pragma once

#include <string>
#include <vector>

#include "sim/settings/shape.hpp"

namespace gossipsim {

/// In the order of DataOptions::Format.
std::vector<std::string> data_formats();
/// The `file` type of `data`.
Variant data_file_declaration();

}  // namespace gossipsim
