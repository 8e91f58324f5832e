#pragma once

#include "core/graph/readers/edge_columns.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Throws InputError if the list is past a limit, in a fraction of the time that reading it takes.
void check_edge_list_size(const TextFile& file, const EdgeColumns& columns);

}  // namespace gossipsim
