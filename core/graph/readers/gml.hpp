#pragma once

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Agents are keyed on node ids. An edge's weight is its `weight`, or else its `value`.
GraphDraft read_gml(const TextFile& file, Remarks& remarks, const EdgeReading& edges = {});

}  // namespace gossipsim
