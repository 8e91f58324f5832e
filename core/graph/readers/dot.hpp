#pragma once

#include <string_view>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Graphviz's language, of whose attributes `label`, `pos` and `weight` are kept.
GraphDraft read_dot(const TextFile& file, Remarks& remarks, std::string_view attribute = "");

}  // namespace gossipsim
