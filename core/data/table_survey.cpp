#include "core/data/table_survey.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>

#include <fmt/format.h>

#include "core/data/cells.hpp"
#include "core/data/table_sample.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

void weigh_mark(std::string_view text, char mark, std::size_t line, MarkEvidence& evidence) {
  if (evidence.is_certain || text.find(mark) == std::string_view::npos) return;
  if (!parse_decimal(text, mark)) return;
  if (!parse_grouped(text, mark == '.' ? ',' : '.')) {
    evidence.is_certain = true;
  } else if (evidence.doubtful_line == 0) {
    evidence.doubtful_line = line;
  }
}

void survey_cell(std::string_view text, std::size_t line, ColumnSurvey& column) {
  const CellKind kind = kind_of_cell(text);
  column.filled += kind != CellKind::kEmpty ? 1 : 0;
  column.texts += kind == CellKind::kText ? 1 : 0;
  if (kind != CellKind::kNumber) return;
  ++column.numbers;
  weigh_mark(text, '.', line, column.point);
  weigh_mark(text, ',', line, column.comma);
}

void check_width(const TextFile& file, const TableLayout& layout, const RecordCursor& row) {
  const std::size_t extent = extent_of(row.fields());
  const bool is_short = row.fields().size() < layout.fewest_cells;
  if (!is_short && extent <= layout.columns) return;
  file.fail(row.line(),
            fmt::format(
                "the table has {2} columns separated by {1}, but this row has {0}; {3}{4}",
                is_short ? row.fields().size() : extent, delimiter_name(layout.delimiter),
                layout.fewest_cells,
                is_short ? "write NA for a missing value" : "quote a cell that holds the separator",
                row.line() == layout.first_line ? ", or pass over a title with `skip`" : ""));
}

}  // namespace

TableSurvey survey_table(const TextFile& file, const TableLayout& layout) {
  TableSurvey survey;
  survey.columns.resize(layout.columns);
  bool counts_from_0 = true;
  bool counts_from_1 = true;
  RecordCursor row(file, layout.delimiter);
  for (; next_row(row, layout.delimiter, layout.first_line); ++survey.rows) {
    check_width(file, layout, row);
    const auto fields = row.fields();
    for (std::size_t j = 0; j < std::min(fields.size(), layout.columns); ++j)
      survey_cell(fields[j].text, row.line(), survey.columns[j]);
    const auto first = parse_integer(fields[0].text);
    counts_from_0 = counts_from_0 && first == static_cast<std::int64_t>(survey.rows);
    counts_from_1 = counts_from_1 && first == static_cast<std::int64_t>(survey.rows + 1);
    survey.first_column_quoted = survey.first_column_quoted && fields[0].quoted &&
                                 !std::ranges::all_of(fields, &Field::quoted);
  }
  survey.first_column_counts = counts_from_0 || counts_from_1;
  return survey;
}

}  // namespace gossipsim
