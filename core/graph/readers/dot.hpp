#pragma once

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Graphviz's language, of whose attributes `label`, `pos` and `weight` are kept.
GraphDraft read_dot(const TextFile& file, Remarks& remarks, const EdgeReading& edges = {});

}  // namespace gossipsim
