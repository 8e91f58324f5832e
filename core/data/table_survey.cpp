#include "core/data/table_survey.hpp"

#include <cstdint>
#include <string_view>

#include <fmt/format.h>

#include "core/tables/cells.hpp"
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
  column.numbers += kind == CellKind::kNumber || kind == CellKind::kTruth ? 1 : 0;
  if (kind != CellKind::kNumber) return;
  weigh_mark(text, '.', line, column.point);
  weigh_mark(text, ',', line, column.comma);
}

void check_width(const TableTop& top, const RowCursor& row, bool is_first) {
  const std::size_t fewest = top.column_names().count;
  const bool is_short = row.written_columns() < fewest;
  if (!is_short && row.columns() <= (top.names.empty() ? top.written_columns : fewest)) return;
  row.fail(fmt::format(
      "the table has {2} columns separated by {1}, but this row has {0}; {3}{4}",
      is_short ? row.written_columns() : row.columns(), delimiter_name(row.delimiter()), fewest,
      is_short ? "write NA for a missing value" : "quote a cell that holds the separator",
      is_first ? ", or pass over a title with `skip`" : ""));
}

}  // namespace

TableSurvey survey_table(const TableTop& top) {
  TableSurvey survey;
  survey.columns.resize(top.names.empty() ? top.written_columns : top.names.size());
  std::int64_t row_number = 0;
  for (RowCursor row = top.start; row.next(); ++survey.rows) {
    check_width(top, row, survey.rows == 0);
    bool has_unquoted = false;
    for (std::size_t j = 0; j < row.columns(); ++j) {
      survey_cell(row.cell(j), row.line(), survey.columns[j]);
      has_unquoted = has_unquoted || !row.is_quoted(j);
    }
    const auto first = parse_integer(row.cell(0));
    if (survey.rows == 0 && first == 1) row_number = 1;
    survey.first_column_counts &= first == row_number++;
    survey.first_column_quoted = survey.first_column_quoted && row.is_quoted(0) && has_unquoted;
  }
  return survey;
}

}  // namespace gossipsim
