#pragma once

#include <string_view>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// The node-link JSON of NetworkX and D3.
GraphDraft read_node_link(const TextFile& file, Remarks& remarks, std::string_view attribute = "");

}  // namespace gossipsim
