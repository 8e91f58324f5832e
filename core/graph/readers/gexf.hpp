#pragma once

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Gephi's GEXF. Times are ignored, so every edge of a dynamic graph counts.
GraphDraft read_gexf(const TextFile& file, Remarks& remarks, const EdgeReading& edges = {});

}  // namespace gossipsim
