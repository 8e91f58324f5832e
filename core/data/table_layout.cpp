#include "core/data/table_layout.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/tables/cells.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

char delimiter_for(const TextFile& file, DataOptions::Format format) {
  if (format == DataOptions::Format::kTsv) return '\t';
  if (format == DataOptions::Format::kWhitespace) return kBlankRuns;
  const char found = detect_delimiter(file, kCommentMarks);
  return format == DataOptions::Format::kCsv && found == kBlankRuns ? ',' : found;
}

// Whether its numbers run like column names: 0, 1, 2, or years.
bool counts_up(const RowCursor& row) {
  std::vector<double> run;
  for (std::size_t column = 0; column < row.columns(); ++column) {
    if (const auto number = parse_integer(row.cell(column))) {
      run.push_back(static_cast<double>(*number));
    } else if (kind_of_cell(row.cell(column)) == CellKind::kNumber) {
      return false;
    }
  }
  if (run.size() < 3 || run[1] <= run[0]) return false;
  for (std::size_t j = 2; j < run.size(); ++j) {
    if (run[j] - run[j - 1] != run[1] - run[0]) return false;
  }
  return run.size() > 3 || run[0] == 0 || run[0] >= 1000;
}

void doubt_first_row(const TableTop& top, const RowCursor& first, Remarks& remarks) {
  constexpr std::string_view kKey = "set `header: true` or `header: false`";
  const bool is_zero_and_one = top.columns == 2 && first.cells() == Cells{"0", "1"};
  const auto is_fraction = [](const Cells& row) { return !parse_integer(row[0]); };
  const bool is_above_fractions =
      is_zero_and_one && std::ranges::count_if(first_rows(first, 5), is_fraction) == 5;
  RowCursor second = first;
  if (top.starts_with_text || is_above_fractions ||
      (counts_up(first) && second.next() && !counts_up(second)))
    first.fail(fmt::format("this row may be column names or data; {}", kKey));
  if (!is_zero_and_one) return;
  remarks.warnings.push_back(fmt::format("{}:{}: read as data, but pandas names two columns so; {}",
                                         first.file().name, first.line(), kKey));
}

}  // namespace

TableTop find_layout(const TextFile& file, const DataOptions& options, Remarks& remarks) {
  HeaderClues clues{RowContent::kNumbers, options.header, options.columns, options.ignore,
                    !options.skip};
  if (options.label) clues.chosen_columns.push_back(*options.label);
  TableTop top = find_top(RowCursor(file, delimiter_for(file, options.format)), clues, remarks);
  if (top.columns == 0) {
    throw InputError(file.name +
                     ": the file has no rows of data; expected a table of numbers, or "
                     "LIBSVM rows such as \"1 3:0.5\"");
  }
  RowCursor first = top.start;
  if (!first.next()) top.start.fail("no rows of data follow this header");
  if (top.header_line == 0 && !options.header) doubt_first_row(top, first, remarks);
  // Test rows often lack the header of their training rows.
  if (top.names.empty() && options.training != nullptr && !options.has_own_label &&
      options.labels.has_value() == options.training->reading.label_name.empty() &&
      options.training->reading.column_names.size() == top.columns)
    top.names = options.training->reading.column_names;
  if (top.names.empty() || top.names.size() >= top.columns) return top;
  if (!options.columns.empty())
    first.fail(fmt::format("`columns` has {} names, but the rows have {} cells", top.names.size(),
                           top.columns));
  file.fail(
      top.header_line,
      fmt::format(
          "this header has {} names, but the rows have {} cells; quote cells that hold {}, pass "
          "over a title with `skip`, or name the `columns`",
          top.above.at(top.titles).size(), top.columns, delimiter_name(first.delimiter())));
}

}  // namespace gossipsim
