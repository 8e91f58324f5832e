#pragma once

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// The node-link JSON of NetworkX and D3.
GraphDraft read_node_link(const TextFile& file, Remarks& remarks, const EdgeReading& edges = {});

}  // namespace gossipsim
