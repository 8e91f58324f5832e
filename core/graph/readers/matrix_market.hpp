#pragma once

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// A square matrix, sparse or dense, whose entries other than zero are edges.
GraphDraft read_matrix_market(const TextFile& file, Remarks& remarks, bool directed = false);

}  // namespace gossipsim
