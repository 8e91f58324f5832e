#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/graph/readers/rows.hpp"

namespace gossipsim {

/// Where a matrix's numbers lie among its titles and names.
struct MatrixFrame {
  std::size_t rows_above = 0;  ///< Titles, and the row of names if there is one.
  bool named_rows = false;
  bool named_columns = false;
  std::vector<std::string> names;
  std::size_t rows = 0;  ///< Counted only to a little past `columns`.
  std::size_t columns = 0;
};

/// The frame in which the numbers are square or, failing that, the likeliest one. `header` says
/// whether names stand around the numbers; without it, the rows decide.
MatrixFrame find_matrix_frame(const RowCursor& start, std::optional<bool> header);

enum class Likeness { kUnlike, kPossible, kCertain };

/// Whether the rows are a matrix rather than a list of edges.
Likeness matrix_likeness(const RowCursor& start, std::optional<bool> header);

}  // namespace gossipsim
