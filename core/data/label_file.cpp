#include "core/data/label_file.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string_view>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/tables/cells.hpp"
#include "core/tables/rows.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// Blanks may belong to a label, and so may a decimal comma.
char label_delimiter(const TextFile& file, bool has_decimal_commas, bool is_one_line) {
  const char found = detect_delimiter(file, "#%");
  if (found == ',' && has_decimal_commas) return ';';
  return found == kBlankRuns && !is_one_line ? '\t' : found;
}

}  // namespace

LabelFile LabelFile::from_text(const TextFile& file, bool has_decimal_commas,
                               std::string_view noun) {
  LineCursor lines(file.content);
  const bool is_one_line = lines.next_past("#%") && !lines.next_past("#%");
  const char delimiter = label_delimiter(file, has_decimal_commas, is_one_line);
  LabelFile read{{file.name}, {}, noun};
  std::size_t first = 0;
  for (RowCursor row(file, delimiter); row.next();) {
    const Cells cells = row.cells();
    if (read.labels.empty() && first == 0 && cells.size() == 2 && cells[0].empty()) {
      first = 1;
      continue;
    }
    for (const std::string& cell : std::span(cells).subspan(std::min(first, cells.size() - 1))) {
      std::string_view words = cell;
      const bool has_more = parse_number(take_word(words)) && parse_number(take_word(words));
      if (has_more || (!is_one_line && cells.size() != first + 1)) {
        file.fail(row.line(),
                  fmt::format(
                      "expected one {} a row{}", noun,
                      noun == kLabel ? "; if this is a decimal comma, set `decimal: comma`" : ""));
      }
      const auto number = has_decimal_commas ? parse_grouped(cell, ',') : std::nullopt;
      read.labels.push_back({number ? fmt::format("{}", *number) : cell, row.line()});
    }
  }
  return read;
}

LabelFile LabelFile::from_array(const std::string& name, const NumberArray& array,
                                std::string_view noun) {
  if (std::min(array.rows, array.columns) != 1) {
    throw InputError(fmt::format("{}: the {}s must be one row or column, not {}", name, noun,
                                 array.description));
  }
  LabelFile read{{name}, {}, noun};
  for (const std::string& text : array.texts) read.labels.push_back({text, read.labels.size() + 1});
  for (const double label : array.texts.empty() ? array.dense() : std::vector<double>())
    read.labels.push_back(
        {std::isnan(label) ? "NaN" : fmt::format("{}", label), read.labels.size() + 1});
  return read;
}

void LabelFile::fit(std::size_t rows, const std::string& features) {
  const auto is_name = [&](const Label& top) {
    return kind_of_cell(top.text) > CellKind::kNumber &&
           std::ranges::count(labels, top.text, &Label::text) == 1;
  };
  if (labels.size() == rows + 1 && is_name(labels[0])) labels.erase(labels.begin());
  if (labels.size() == rows) return;
  throw InputError(fmt::format(
      "{}: {} {}s, but {} has {} rows of data{}", file.name, labels.size(), noun, features, rows,
      labels.size() == rows + 1 ? "; remove a header that is a number" : ""));
}

}  // namespace gossipsim
