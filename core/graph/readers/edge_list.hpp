#pragma once

#include <string>
#include <string_view>

#include "core/graph/graph.hpp"
#include "core/graph/readers/table_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// A row for each edge: two ids, then perhaps a weight and other columns.
GraphDraft read_edge_list(const TextFile& file, Remarks& remarks,
                          const GraphTableOptions& options = {});

inline bool names_edge_list(std::string_view format) {
  return format == "edge-list" || format == "edgelist" || format == "csv";
}

/// The first word of a KONECT file's first line (`sym`, `asym` or `bip`); empty for other files.
std::string konect_kind(const TextFile& file);

}  // namespace gossipsim
