#pragma once

#include <string>

#include "core/text/text_file.hpp"

namespace gossipsim {

/// The ending of the file's name in lower case, with its dot and without that of its packing.
std::string name_ending(const TextFile& file);

/// Throws InputError for graph formats that are not read. Most would pass for an edge list, and
/// give another graph.
void refuse_foreign_format(const TextFile& file);

}  // namespace gossipsim
