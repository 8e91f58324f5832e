#include "core/data/table_columns.hpp"

#include <string>

#include <fmt/format.h>

#include "core/data/table_survey.hpp"
#include "core/support/error.hpp"

namespace gossipsim {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const TextFile& file, const TableLayout& layout, const DataOptions& options)
      : file_(file),
        layout_(layout),
        options_(options),
        names_(layout.column_names()),
        survey_(survey_table(file, layout)) {}

  TableColumns choose(Remarks& remarks) const {
    std::vector<bool> ignored(layout_.columns);
    for (const ColumnChoice& column : options_.ignore)
      ignored[names_.find(column, "ignore", file_)] = true;
    TableColumns chosen;
    chosen.rows = survey_.rows;
    if (!options_.labels) {
      const std::size_t label =
          options_.label ? names_.find(*options_.label, "label", file_) : last_column(ignored);
      if (ignored[label]) fail(names_.describe(label) + " is both the `label` and in `ignore`");
      chosen.label = label;
    }
    chosen.has_row_names = !ignored[0] && chosen.label != 0 && starts_with_row_names();
    for (std::size_t j = chosen.has_row_names ? 1 : 0; j < layout_.columns; ++j) {
      if (!ignored[j] && j != chosen.label && !is_blank(j)) chosen.features.push_back(j);
    }
    if (chosen.features.empty())
      fail("no column is left for features beside the label; check `format` and `ignore`");
    refuse_text(chosen.features);
    chosen.decimal = options_.decimal ? *options_.decimal : decimal_mark(chosen);
    if (chosen.features[0] == 0 && survey_.first_column_counts && survey_.rows >= 5) {
      remarks.warnings.push_back(
          fmt::format("{}: {} numbers the rows but is read as a feature; `ignore: 1` leaves it out",
                      file_.name, names_.describe(0)));
    }
    return chosen;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", file_.name, cause));
  }

  bool is_blank(std::size_t j) const {
    return survey_.columns[j].filled == 0 && (layout_.names.empty() || layout_.names[j].empty());
  }

  std::size_t last_column(const std::vector<bool>& ignored) const {
    std::size_t j = layout_.columns - 1;
    while (j > 0 && (ignored[j] || is_blank(j))) --j;
    return j;
  }

  // R and pandas write row names in a first column that has no name.
  bool starts_with_row_names() const {
    if (layout_.names.empty() || is_blank(0)) return false;
    if (!layout_.names[0].empty() && layout_.names[0] != "Unnamed: 0") return false;
    if (survey_.first_column_counts || survey_.first_column_quoted ||
        survey_.columns[0].numbers == 0) {
      return true;
    }
    file_.fail(layout_.header_line,
               "the header has no name for column 1; set `ignore: 1` if that holds row names, give "
               "each column a name, or pass over a title with `skip`");
  }

  void refuse_text(const std::vector<std::size_t>& features) const {
    std::vector<std::size_t> texts;
    for (const std::size_t j : features) {
      if (survey_.columns[j].texts > survey_.columns[j].numbers) texts.push_back(j);
    }
    if (texts.empty()) return;
    fail(
        fmt::format("features must be numbers, but there is text in {}; leave a column out with "
                    "`ignore`, or make it the `label`",
                    names_.list(texts)));
  }

  char decimal_mark(const TableColumns& chosen) const {
    ColumnSurvey all = survey_.columns[chosen.label.value_or(chosen.features[0])];
    const auto merge = [](MarkEvidence& sum, const MarkEvidence& part) {
      sum.is_certain = sum.is_certain || part.is_certain;
      if (sum.doubtful_line == 0) sum.doubtful_line = part.doubtful_line;
    };
    for (const std::size_t j : chosen.features) {
      merge(all.point, survey_.columns[j].point);
      merge(all.comma, survey_.columns[j].comma);
    }
    if (all.point.is_certain) return '.';
    if (all.comma.is_certain) return ',';
    // Semicolons come from the countries where a point groups thousands.
    const bool point_in_doubt = layout_.delimiter == ';' && all.point.doubtful_line > 0;
    if (!point_in_doubt && all.comma.doubtful_line == 0) return '.';
    file_.fail(point_in_doubt ? all.point.doubtful_line : all.comma.doubtful_line,
               fmt::format("a number like 1{}500 may have decimals or thousands; set `decimal: "
                           "point` or `decimal: comma`",
                           point_in_doubt ? '.' : ','));
  }

  const TextFile& file_;
  const TableLayout& layout_;
  const DataOptions& options_;
  ColumnNames names_;
  TableSurvey survey_;
};

}  // namespace

TableColumns choose_columns(const TextFile& file, const TableLayout& layout,
                            const DataOptions& options, Remarks& remarks) {
  return ColumnChooser(file, layout, options).choose(remarks);
}

}  // namespace gossipsim
