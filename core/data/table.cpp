#include "core/data/table.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/data/labels.hpp"
#include "core/data/matrix.hpp"
#include "core/data/missing_rows.hpp"
#include "core/data/table_columns.hpp"
#include "core/data/table_layout.hpp"
#include "core/data/transforms.hpp"
#include "core/support/error.hpp"
#include "core/tables/cells.hpp"
#include "core/tables/totals.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

class TableReader {
 public:
  TableReader(const TextFile& file, const DataOptions& options, Remarks& remarks)
      : file_(file),
        options_(options),
        top_(find_layout(file, options, remarks)),
        columns_(choose_columns(top_, options, remarks)),
        row_(top_.start),
        apart_(options.labels.value_or(LabelFile())),
        labels_(columns_.label ? file : apart_.file),
        missing_(file, options.drop_missing) {
    if (!columns_.label) apart_.fit(columns_.rows, file.name);
  }

  Dataset read(Remarks& remarks) {
    const std::size_t features = columns_.features.size();
    if (options_.features.value_or(features) != features) {
      throw InputError(fmt::format("{}: `features` is {}, but the table has {}; remove the key",
                                   file_.name, options_.features.value_or(0), features));
    }
    const std::size_t cells = columns_.rows * features;
    check_room(file_, columns_.rows, cells * (sizeof(double) + sizeof(std::uint32_t)));
    entries_.columns.reserve(cells);
    entries_.values.reserve(cells);
    while (row_.next()) read_row();
    remarks.notes.push_back(summary());
    warn_of_totals(file_, last_name_, "data", remarks);
    missing_.report(labels_.size(), remarks);
    Dataset data =
        std::move(labels_).finish(matrix_of(std::move(entries_), features), options_, remarks);
    for (std::size_t k = 0; k < features && !top_.names.empty(); ++k)
      data.reading.feature_names.push_back(top_.names[columns_.features[k]]);
    if (columns_.label && !top_.names.empty())
      data.reading.label_name = top_.names[*columns_.label];
    data.reading.column_names = top_.names;
    data.reading.dropped_rows = missing_.dropped();
    data.reading.owner_ids = std::move(owner_ids_);
    return data;
  }

 private:
  // Labels of true and false stay two classes.
  std::optional<double> number(std::size_t column) const {
    const std::string_view text = row_.cell(column);
    const auto value = options_.decimal ? parse_grouped(text, columns_.decimal)
                                        : parse_decimal(text, columns_.decimal);
    return value || column == columns_.label ? value : parse_truth(text);
  }

  // For a cell that is not a number: whether it is missing, and its row is to be dropped.
  bool drops_row(std::size_t column) const {
    const std::string_view text = row_.cell(column);
    const CellKind kind = kind_of_cell(text);
    const bool is_label = column == columns_.label;
    if (kind > CellKind::kNumber && is_label) return false;
    if (is_missing(text) && missing_.drops()) return true;
    const std::string what =
        (is_label ? "the label in " : "the value in ") + top_.column_names().describe(column);
    if (is_missing(text)) missing_.refuse(row_.line(), what, text);
    if (!options_.decimal && without_digit_spacing(text)) {
      row_.fail(
          fmt::format("{} is {}, with a space or a mark between its thousands; "
                      "remove that, or set `decimal: comma` or `decimal: point`",
                      what, quote(text)));
    }
    if (kind == CellKind::kText)
      row_.fail(fmt::format("{} must be a finite number; found {}", what, quote(text)));
    row_.fail(
        fmt::format("{} is {}, but the decimal mark is taken to be a {}; use one mark "
                    "throughout, and set `decimal` if the other groups thousands",
                    what, quote(text), columns_.decimal == '.' ? "point" : "comma"));
  }

  // Whether the row is kept.
  bool take_label(std::size_t row, bool dropped) {
    if (!columns_.label)
      return !dropped && labels_.add_unless_missing(apart_.labels[row], missing_.drops());
    const std::size_t column = *columns_.label;
    const auto label = number(column);
    if ((!label && drops_row(column)) || dropped) return false;
    labels_.add(row_.cell(column), label, row_.line());
    return true;
  }

  void read_row() {
    bool dropped = false;
    for (std::size_t k = 0; k < columns_.features.size(); ++k) {
      const auto value = number(columns_.features[k]);
      if (!value) {
        dropped = drops_row(columns_.features[k]);
      } else if (*value != 0) {
        entries_.columns.push_back(k);
        entries_.values.push_back(*value);
      }
    }
    if (columns_.owner && missing_.drops()) dropped |= row_.cell(*columns_.owner).empty();
    if (!take_label(rows_read_++, dropped)) {
      entries_.columns.resize(entries_.starts.back());
      entries_.values.resize(entries_.starts.back());
      return missing_.count_dropped(row_.line(), labels_.size());
    }
    if (columns_.owner) owner_ids_.emplace_back(row_.cell(*columns_.owner));
    if (columns_.label != 0) last_name_ = row_.cell(0);
    entries_.starts.push_back(entries_.values.size());
  }

  std::string summary() const {
    std::string text = fmt::format("{}: read as a table separated by {}{}; ", file_.name,
                                   delimiter_name(row_.delimiter()),
                                   columns_.decimal == ',' ? ", with decimal commas" : "");
    text += top_.description();
    if (columns_.has_row_names) text += "; column 1 holds row names and is left out";
    if (!columns_.label) return text + "; the labels are in " + apart_.file.name;
    return text + "; the label is " + top_.column_names().describe(*columns_.label);
  }

  const TextFile& file_;
  const DataOptions& options_;
  TableTop top_;
  TableColumns columns_;
  RowCursor row_;
  LabelFile apart_;
  std::size_t rows_read_ = 0;
  LabelColumn labels_;
  MissingRows missing_;
  SparseRows entries_;
  std::vector<std::string> owner_ids_;
  std::string last_name_;  // The first cell of the last row that was kept.
};

}  // namespace

Dataset read_table(const TextFile& file, Remarks& remarks, const DataOptions& options) {
  return TableReader(file, options, remarks).read(remarks);
}

}  // namespace gossipsim
