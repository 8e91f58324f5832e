#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/data/data_options.hpp"
#include "core/text/text_file.hpp"

namespace gossipsim {

/// Where a table's rows start, and what stands above them.
struct TableLayout {
  char delimiter = ',';
  std::size_t first_line = 0;          ///< Of the rows of data.
  std::size_t header_line = 0;         ///< 0 without a header.
  std::size_t titles = 0;              ///< Records above the header or, without one, the data.
  std::size_t units_line = 0;          ///< The first of text between header and data; 0 if none.
  bool first_row_is_doubtful = false;  ///< Read as data, though it may be a header.
  std::size_t columns = 0;
  std::size_t fewest_cells = 0;    ///< Fewer than `columns` if rows end in spare delimiters.
  std::vector<std::string> names;  ///< One for each column, or none.

  ColumnNames column_names() const { return {names, columns}; }
};

/// Throws InputError if there is no row of numbers, or the top can be read in two ways.
TableLayout find_layout(const TextFile& file, char delimiter, const DataOptions& options);

}  // namespace gossipsim
