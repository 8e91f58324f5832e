#include "core/tables/matrix_frame.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include "core/tables/cells.hpp"
#include "core/tables/columns.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMostMatrixTitles = 3;

bool is_matrix_word(const std::string& cell) {
  return kind_of_cell(cell) == CellKind::kText && !is_absent(cell);
}

// Words, or the count from 0 or 1 that pandas and spreadsheets put there.
bool can_be_names(std::span<const std::string> cells) {
  if (std::any_of(cells.begin(), cells.end(), is_matrix_word)) return true;
  const auto holds = [&](std::size_t k, std::size_t n) { return cells[k] == std::to_string(n); };
  return cells.size() > 1 && counts_up(cells.size(), holds);
}

/// A table's first row and first column.
struct Margins {
  Cells top;
  Cells left;
  std::size_t width = 0;
  bool has_blank_diagonal = false;
};

Margins read_margins(RowCursor row) {
  Margins margins;
  while (margins.left.size() <= margins.width + 2 && row.next()) {
    if (margins.left.empty()) margins.top = row.cells();
    if (margins.left.size() == 1) margins.has_blank_diagonal = is_absent(row.cell(1));
    margins.left.emplace_back(row.cell(0));
    margins.width = std::max(margins.width, row.columns());
  }
  return margins;
}

MatrixFrame frame_of(const Margins& margins, std::optional<bool> header) {
  const auto& [top, left, width, has_blank_diagonal] = margins;
  MatrixFrame frame{.rows = left.size(), .columns = width};
  if (header == false || left.size() < 2 || top.empty()) return frame;
  const Cells beside(left.begin() + 1, left.end());
  const Cells after_corner(top.begin() + 1, top.end());
  const bool has_both_margins = top[0].empty() && is_matrix_word(left[1]);
  const bool lacks_corner = top.size() < width && top.size() == beside.size();
  const Cells& above = lacks_corner ? top : after_corner;
  std::vector<std::size_t> places;
  for (const auto place : match_names(beside, above)) {
    if (place) places.push_back(*place);
  }
  // The margins of a matrix whose diagonal is blank may hold the same numbers by chance.
  const bool may_be_entries = !header && has_blank_diagonal && beside != above &&
                              std::ranges::none_of(above, is_matrix_word);
  if (places.size() == std::max(beside.size(), above.size()) && !may_be_entries &&
      (lacks_corner || header || !parse_number(top[0]))) {
    frame.named_rows = frame.named_columns = true;
    frame.names = beside;
    frame.places = places;
  } else if (left.size() == width + 1 && !has_both_margins && (header || can_be_names(top))) {
    frame.named_columns = true;
    frame.names = top;
  } else if (left.size() + 1 == width && !has_both_margins && (header || can_be_names(left))) {
    frame.named_rows = true;
    frame.names = left;
  } else {
    frame.named_columns = std::any_of(after_corner.begin(), after_corner.end(), is_matrix_word);
    frame.named_rows = is_matrix_word(left[1]);
  }
  frame.rows_above = frame.named_columns ? 1 : 0;
  frame.rows -= frame.rows_above;
  frame.columns -= frame.named_rows ? 1 : 0;
  return frame;
}

// Whether the first row, though it is not the rows' names, has one of them above another column.
bool misplaces_names(const Margins& margins) {
  const auto places = match_names(std::span(margins.left).subspan(1), margins.top);
  bool is_misplaced = false;
  std::size_t found = margins.top[0].empty() ? 1 : 0;  // One name may be in a title by chance.
  for (std::size_t row = 0; row < places.size(); ++row) {
    found += places[row] ? 1 : 0;
    is_misplaced |= places[row] && *places[row] + margins.width != margins.top.size() + row + 1;
  }
  return is_misplaced && found > 1;
}

/// What the top left corner of the numbers looks like.
struct Corner {
  bool numeric = true;
  bool zero_diagonal = true;
  bool symmetric = true;
  bool bits = true;
  bool has_ids = true;  ///< The first two columns are whole numbers.
};

Corner inspect_corner(RowCursor row, const MatrixFrame& frame) {
  const std::size_t side = std::min({frame.rows, frame.columns, std::size_t{8}});
  const std::size_t offset = frame.named_rows ? 1 : 0;
  for (std::size_t k = 0; k < frame.rows_above; ++k) row.next();
  Corner corner;
  std::vector<double> values;
  for (std::size_t i = 0; i < side && row.next(); ++i) {
    for (std::size_t j = 0; j < side; ++j) {
      const auto number = matrix_entry(row, offset + j);
      const double value = values.emplace_back(number.value_or(0));
      corner.numeric &= number || is_absent(row.cell(offset + j));
      corner.zero_diagonal &= i != j || value == 0;
      corner.symmetric &= j >= i || value == values[j * side + i];
      corner.bits &= value == 0 || value == 1;
      corner.has_ids &= j > 1 || (number && value == std::round(value));
    }
  }
  return corner;
}

}  // namespace

std::optional<double> matrix_entry(const RowCursor& row, std::size_t column) {
  const auto number = row.number(column);
  return number ? number : parse_truth(row.cell(column));
}

MatrixFrame find_matrix_frame(const RowCursor& start, std::optional<bool> header) {
  RowCursor row = start;
  MatrixFrame likeliest;
  for (std::size_t titles = 0; titles <= kMostMatrixTitles; ++titles, row.next()) {
    const Margins margins = read_margins(row);
    MatrixFrame frame = frame_of(margins, header);
    frame.rows_above += titles;
    const bool fills_top = margins.top.size() + 1 >= margins.width && !margins.top.empty();
    const bool has_words = std::any_of(margins.top.begin(), margins.top.end(), is_matrix_word);
    const bool accounted_for = !has_words || (fills_top && frame.names.size() == frame.rows);
    if (frame.rows == frame.columns && accounted_for) return frame;
    if (titles == 0) likeliest = frame;
    const bool is_named_row =
        margins.top.size() > 2 &&
        std::none_of(margins.top.begin() + 1, margins.top.end(), is_matrix_word);
    if ((margins.top.size() != 1 && !has_words) ||
        (fills_top && (is_named_row || misplaces_names(margins))))
      break;
  }
  return likeliest;
}

Likeness matrix_likeness(const RowCursor& start, std::optional<bool> header) {
  const MatrixFrame frame = find_matrix_frame(start, header);
  const Corner corner = inspect_corner(start, frame);
  const std::size_t side = std::min(frame.rows, frame.columns);
  const bool square = frame.rows == frame.columns;
  if (side > 1 && frame.named_rows && frame.named_columns) {
    RowCursor top = start;
    const bool empty_corner = top.next() && top.cell(0).empty();
    if (empty_corner || (square && (corner.numeric || !frame.names.empty()))) {
      return Likeness::kCertain;
    }
  }
  if (!corner.numeric || side < 3) return Likeness::kUnlike;
  const bool plain_to_see = corner.bits || (corner.zero_diagonal && corner.symmetric);
  if (!square) {
    const bool cut_short = frame.columns > 3 && corner.zero_diagonal;
    return cut_short || (side > 4 && plain_to_see) ? Likeness::kCertain : Likeness::kUnlike;
  }
  // Three columns with a fraction in the second may be positions.
  if (plain_to_see || (side > 3 && (corner.zero_diagonal || !corner.has_ids))) {
    return Likeness::kCertain;
  }
  if (corner.zero_diagonal) return corner.has_ids ? Likeness::kPossible : Likeness::kCertain;
  return side > 3 ? Likeness::kPossible : Likeness::kUnlike;
}

}  // namespace gossipsim
