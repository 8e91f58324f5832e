#pragma once

#include <string_view>

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Gephi's GEXF. Times are ignored, so every edge of a dynamic graph counts.
GraphDraft read_gexf(const TextFile& file, Remarks& remarks, std::string_view attribute = "");

}  // namespace gossipsim
