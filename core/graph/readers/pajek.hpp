#pragma once

#include <string_view>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Pajek's .net, whose agents go by their numbers.
GraphDraft read_pajek(const TextFile& file, Remarks& remarks, std::string_view attribute = "");

}  // namespace gossipsim
