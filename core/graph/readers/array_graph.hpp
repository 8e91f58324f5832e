#pragma once

#include <string_view>

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/unpacking.hpp"

namespace gossipsim {

/// A NumPy or MATLAB array: an adjacency matrix if it is square, and else a list of edges.
GraphDraft read_array_graph(const UnpackedFile& file, Remarks& remarks, std::string_view format,
                            const GraphTableOptions& options);

}  // namespace gossipsim
