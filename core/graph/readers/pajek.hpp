#pragma once

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Pajek's .net, whose agents go by their numbers.
GraphDraft read_pajek(const TextFile& file, Remarks& remarks, const EdgeReading& edges = {});

}  // namespace gossipsim
