#pragma once

#include "core/graph/readers/edge_columns.hpp"
#include "core/graph/readers/table_options.hpp"

namespace gossipsim {

/// The columns that the user's keys pick, and for the rest those that the file suggests. Throws
/// InputError if a key fits no column, or two fit the same.
EdgeColumns choose_edge_columns(const TextFile& file, const RowCursor& start,
                                const GraphTableOptions& options);

}  // namespace gossipsim
