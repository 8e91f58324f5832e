#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/graph/readers/rows.hpp"

namespace gossipsim {

using Cells = std::vector<std::string>;

inline constexpr std::size_t kMostRowsAboveEdges = 6;
inline constexpr std::size_t kEdgeRowsSampled = 200;

/// What the top of an edge list says about the rows below.
struct EdgeColumns {
  std::vector<Cells> above;  ///< Titles, and last the header if there is one.
  bool has_header = false;
  bool ends_are_named = false;  ///< By the header or the user; else they go by position.
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> type;  ///< Gephi's column of "Directed" and "Undirected".

  std::span<const std::string> header() const {
    return has_header ? above.back() : std::span<const std::string>();
  }
  bool is_end(std::optional<std::size_t> column) const {
    return column == source || column == target;
  }
};

/// At most so many of the rows after `row`. NetworkX's dictionary counts as one cell.
std::vector<Cells> first_rows(RowCursor row, std::size_t most);

/// Blanks divide a title such as "Flights from here to there" as well, but not as the row below.
bool is_divided_title(const std::vector<Cells>& rows, std::size_t at, char delimiter);

/// Takes the last row above for the header, and finds the weight and the type in it.
void find_other_columns(EdgeColumns& columns, const Cells& first_edge);

/// Only if one of the first rows names both ends of an edge.
std::optional<EdgeColumns> named_edge_columns(const RowCursor& start);

/// `header` says whether the first row is something other than an edge; without it, the rows
/// decide.
EdgeColumns find_edge_columns(const RowCursor& start, std::optional<bool> header);

}  // namespace gossipsim
