#pragma once

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Lines of `id x y` or `x y` under an optional header, as agents without edges.
GraphDraft read_positions(const TextFile& file, Remarks& remarks);

}  // namespace gossipsim
