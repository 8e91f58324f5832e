#pragma once

#include <string_view>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Agents are keyed on node ids. Nested graphs are flattened.
GraphDraft read_graphml(const TextFile& file, Remarks& remarks, std::string_view attribute = "");

}  // namespace gossipsim
