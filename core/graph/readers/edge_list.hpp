#pragma once

#include "core/graph/graph.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Lines of `id id` or `id id weight`, separated by blanks or commas; `#` and `%` start comment
/// lines. Throws InputError for anything else.
GraphDraft read_edge_list(const TextFile& file, Remarks& remarks);

}  // namespace gossipsim
