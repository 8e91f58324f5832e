#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/graph/readers/rows.hpp"

namespace gossipsim {

/// What the top of an edge list says about the rows below.
struct EdgeColumns {
  std::vector<std::vector<std::string>> above;  ///< Titles, and last the header if there is one.
  bool has_header = false;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> type;  ///< Gephi's column of "Directed" and "Undirected".
};

/// Only if one of the first rows names both ends of an edge.
std::optional<EdgeColumns> named_edge_columns(const RowCursor& start);

/// `header` says whether the first row is something other than an edge; without it, the rows
/// decide.
EdgeColumns find_edge_columns(const RowCursor& start, std::optional<bool> header);

}  // namespace gossipsim
