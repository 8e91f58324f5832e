#pragma once

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Agents are keyed on node ids. Nested graphs are flattened.
GraphDraft read_graphml(const TextFile& file, Remarks& remarks, const EdgeReading& edges = {});

}  // namespace gossipsim
