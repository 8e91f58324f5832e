#include "core/data/table_layout.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string_view>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/data/cells.hpp"
#include "core/data/table_sample.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

class LayoutFinder {
 public:
  LayoutFinder(const TextFile& file, char delimiter, const DataOptions& options)
      : file_(file), delimiter_(delimiter), options_(options), sample_(file, delimiter) {
    if (options.label && options.label->number == 0) wanted_.insert(to_lower(options.label->name));
    for (const ColumnChoice& column : options.ignore) {
      if (column.number == 0) wanted_.insert(to_lower(column.name));
    }
  }

  TableLayout find() {
    TableLayout layout;
    layout.delimiter = delimiter_;
    layout.first_line = sample_[0].line;
    layout.columns = sample_.columns();
    layout.fewest_cells = sample_.extent();
    if (take_commented_header(layout)) return layout;
    std::size_t first = 0;
    while (first < sample_.size() && is_above_data(first)) ++first;
    if (first == sample_.size())
      file_.fail(sample_[first - 1].line, "no rows of data follow this header");
    layout.first_line = sample_[first].line;
    layout.titles = header_.value_or(first);
    if (!header_) {
      layout.first_row_is_doubtful = !options_.header && sample_.is_zero_and_one(first);
      return layout;
    }
    if (*header_ + 1 < first) layout.units_line = sample_[*header_ + 1].line;
    take_header(*header_, layout);
    return layout;
  }

 private:
  bool is_above_data(std::size_t k) {
    const SampledRecord& record = sample_[k];
    if (!header_ && is_count_line(k)) return true;
    const bool below_header = header_ && fits_width(sample_[*header_]);
    if (record.is_heading() || (record.texts > 0 && !fits_width(record) && !below_header)) {
      consider_as_header(k);
      return true;
    }
    if (below_header || options_.header == false) return false;
    if (options_.header == true || record.texts > record.numbers || name_matches(k) > 0) {
      header_ = k;
      return true;
    }
    const bool has_next = k + 1 < sample_.size();
    if (record.texts > 0 && has_next && sample_[k + 1].is_heading()) return true;
    if (record.texts > 0 || (has_next && sample_.counts_up(k) && !sample_.counts_up(k + 1))) {
      file_.fail(record.line,
                 "this row may be column names or data; set `header: true` or `header: false`");
    }
    return false;
  }

  bool fits_width(const SampledRecord& record) const {
    return record.filled > 1 && record.filled + 1 >= sample_.extent() &&
           record.extent <= sample_.columns();
  }

  // The number of rows, perhaps that of the columns, and perhaps the names of the classes.
  bool is_count_line(std::size_t k) const {
    const SampledRecord& record = sample_[k];
    const auto numbers = std::ranges::count(record.kinds, CellKind::kNumber);
    if (options_.skip || k > 3 || record.kinds[0] != CellKind::kNumber || numbers > 2) return false;
    const std::vector<std::string> cells = sample_.cells(k);
    const std::int64_t first = parse_integer(cells[0]).value_or(0);
    const std::int64_t second = cells.size() > 1 ? parse_integer(cells[1]).value_or(-1) : -1;
    const bool like_data = record.texts == 0 && cells.size() >= sample_.extent() &&
                           record.filled + 1 >= sample_.extent();
    if (first < 1 || (like_data && (cells.size() != 2 || (second != 1 && second != 2))))
      return false;
    std::int64_t rows = k + 1 < sample_.size() && sample_[k + 1].is_heading() ? -1 : 0;
    for (RecordCursor rest(file_, delimiter_); next_row(rest, delimiter_, record.line + 1);) ++rows;
    if (!like_data) return first == rows || second == rows;
    if (first != rows || rows < 4) return false;
    file_.fail(record.line,
               "this row may count the others; set `skip` to the number of lines "
               "above the data, 0 if there are none");
  }

  // NumPy writes column names as a comment. They are taken only if the options need a header.
  bool take_commented_header(TableLayout& layout) const {
    if (options_.header == false || (!options_.header && wanted_.empty())) return false;
    if (sample_[0].texts > 0 || sample_[0].is_heading()) return false;
    std::vector<std::string> names;
    std::size_t line = 0;
    for (RecordCursor top(file_, delimiter_); top.next() && top.line() < sample_[0].line;) {
      line = top.line();
      names.clear();
      for (const Field& field : top.fields()) names.emplace_back(field.text);
    }
    if (names.empty()) return false;
    names[0] = std::string(trim(std::string_view(names[0]).substr(1)));
    if (names[0].empty() && delimiter_ == kBlankRuns) names.erase(names.begin());
    if (names.size() != layout.columns) return false;
    layout.names = std::move(names);
    layout.header_line = line;
    return true;
  }

  std::size_t name_matches(std::size_t k) const {
    if (wanted_.empty()) return 0;
    return std::ranges::count_if(sample_.cells(k), [&](const std::string& cell) {
      return wanted_.contains(to_lower(cell));
    });
  }

  // Of titles, groups, names and units, the names are the most varied row of the right width.
  void consider_as_header(std::size_t k) {
    const SampledRecord& record = sample_[k];
    // Blanks divide a title as well, so there only the width tells it from a header.
    if (options_.header == false || record.filled < 2 ||
        (delimiter_ == kBlankRuns && !fits_width(record))) {
      return;
    }
    const std::vector<std::string> cells = sample_.cells(k);
    std::set<std::string> distinct(cells.begin(), cells.end());
    distinct.erase("");
    const Merit merit{name_matches(k), fits_width(record), distinct.size()};
    if (header_ && merit <= best_) return;
    header_ = k;
    best_ = merit;
  }

  void take_header(std::size_t k, TableLayout& layout) const {
    const SampledRecord& record = sample_[k];
    layout.names = sample_.cells(k);
    // R writes no name above its row names.
    if (layout.names.size() + 1 == sample_.extent()) layout.names.insert(layout.names.begin(), "");
    if (layout.names.size() < sample_.extent()) {
      file_.fail(record.line,
                 fmt::format("this header has {} names, but the rows have {} cells; quote cells "
                             "that hold {}, or pass over a title with `skip`",
                             record.extent, sample_.extent(), delimiter_name(delimiter_)));
    }
    layout.columns = layout.fewest_cells = std::max(record.extent, sample_.extent());
    layout.names.resize(layout.columns);
    layout.header_line = record.line;
  }

  using Merit = std::tuple<std::size_t, bool, std::size_t>;

  const TextFile& file_;
  char delimiter_;
  const DataOptions& options_;
  TableSample sample_;
  std::set<std::string> wanted_;  // The column names that the options mention.
  std::optional<std::size_t> header_;
  Merit best_;
};

}  // namespace

TableLayout find_layout(const TextFile& file, char delimiter, const DataOptions& options) {
  return LayoutFinder(file, delimiter, options).find();
}

}  // namespace gossipsim
