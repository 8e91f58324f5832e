#pragma once

#include <cstddef>
#include <vector>

#include "core/tables/header.hpp"

namespace gossipsim {

/// The signs that a column uses a point or a comma as its decimal mark.
struct MarkEvidence {
  bool is_certain = false;        ///< As in 0,5.
  std::size_t doubtful_line = 0;  ///< The first with a number like 1,500.
};

struct ColumnSurvey {
  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::size_t texts = 0;
  MarkEvidence point;
  MarkEvidence comma;
};

struct TableSurvey {
  std::size_t rows = 0;
  std::vector<ColumnSurvey> columns;
  bool first_column_counts = true;  ///< It numbers the rows, from 0 or 1.
  bool first_column_quoted = true;  ///< In rows where not every cell is.
};

/// One pass over all rows. Throws InputError if one has too few or too many cells.
TableSurvey survey_table(const TableTop& top);

}  // namespace gossipsim
