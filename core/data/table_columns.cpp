#include "core/data/table_columns.hpp"

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "core/data/table_survey.hpp"
#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const TableTop& top, const DataOptions& options)
      : file_(top.start.file()),
        top_(top),
        options_(options),
        survey_(survey_table(top)),
        names_{top.names, survey_.columns.size()} {}

  TableColumns choose(Remarks& remarks) const {
    const Dataset::Reading* training = options_.training ? &options_.training->reading : nullptr;
    const bool goes_by_names = training && !training->feature_names.empty() && !top_.names.empty();
    TableColumns chosen = goes_by_names ? by_names(*training, remarks) : by_keys();
    chosen.rows = survey_.rows;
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

  TableColumns by_keys() const {
    std::vector<bool> ignored(names_.count);
    for (const ColumnChoice& column : options_.ignore)
      ignored[names_.find(column, "ignore", file_)] = true;
    for (std::size_t j = 0; j < options_.columns.size(); ++j)
      ignored[j] = ignored[j] || options_.columns[j] == "_";
    TableColumns chosen;
    if (options_.owner) {
      chosen.owner = names_.find(*options_.owner, "column", file_);
      ignored[*chosen.owner] = true;
    }
    if (!options_.labels) {
      const std::size_t label =
          options_.label ? names_.find(*options_.label, "label", file_) : last_column(ignored);
      if (label == chosen.owner)
        fail(names_.describe(label) + " is both the `label` and the owners' `column`");
      if (ignored[label]) fail(names_.describe(label) + " is both the `label` and in `ignore`");
      chosen.label = label;
    }
    chosen.has_row_names = !ignored[0] && chosen.label != 0 && starts_with_row_names();
    for (std::size_t j = chosen.has_row_names ? 1 : 0; j < names_.count; ++j) {
      if (!ignored[j] && j != chosen.label && !is_blank(j)) chosen.features.push_back(j);
    }
    return chosen;
  }

  TableColumns by_names(const Dataset::Reading& training, Remarks& remarks) const {
    TableColumns chosen;
    std::vector<bool> taken(names_.count);
    const auto places = match_names(training.feature_names, top_.names);
    for (std::size_t k = 0; k < places.size(); ++k) {
      if (!places[k]) {
        fail(
            fmt::format("by their names it has {} features, but the training rows have {}; it "
                        "lacks the feature {}",
                        places.size() - std::ranges::count(places, std::optional<std::size_t>()),
                        places.size(), quote(training.feature_names[k])));
      }
      chosen.features.push_back(*places[k]);
      taken[*places[k]] = true;
    }
    std::vector<std::size_t> others;
    const auto in_training = match_names(top_.names, training.column_names);
    for (std::size_t j = 0; j < names_.count; ++j) {
      if (in_training[j] && training.column_names[*in_training[j]] == training.label_name &&
          !taken[j])
        chosen.label = j;
      if (!in_training[j] && !top_.names[j].empty() && top_.names[j] != "_") others.push_back(j);
    }
    if (options_.label && options_.has_own_label)
      chosen.label = names_.find(*options_.label, "label", file_);
    if (!chosen.label && !options_.labels && others.size() == 1 &&
        stands_as_label(others[0], training)) {
      chosen.label = others[0];
      remarks.warnings.push_back(
          fmt::format("{}: {} is taken for the label, {} in the training rows; `label` confirms it",
                      file_.name, names_.describe(others[0]), quote(training.label_name)));
    }
    if (options_.labels) chosen.label.reset();
    if (!options_.labels && (!chosen.label || taken[*chosen.label]))
      fail(
          fmt::format("no column holds the label, {} in the training rows; give this file its "
                      "`label` or `labels`",
                      quote(training.label_name)));
    std::erase(others, chosen.label);
    if (!others.empty())
      remarks.notes.push_back(fmt::format("{}: left out {}, which the training rows lack",
                                          file_.name, names_.list(others)));
    return chosen;
  }

  // In the place that the label has in the training rows, and so perhaps under another name.
  bool stands_as_label(std::size_t j, const Dataset::Reading& training) const {
    const Cells& all = training.column_names;
    const std::size_t place = std::ranges::find(all, training.label_name) - all.begin();
    return j == place || names_.count - j == all.size() - place;
  }

  bool is_blank(std::size_t j) const {
    return survey_.columns[j].filled == 0 && (top_.names.empty() || top_.names[j].empty());
  }

  std::size_t last_column(const std::vector<bool>& ignored) const {
    std::size_t j = names_.count - 1;
    while (j > 0 && (ignored[j] || is_blank(j))) --j;
    return j;
  }

  // R and pandas write row names in a first column that has no name.
  bool starts_with_row_names() const {
    if (top_.names.empty() || is_blank(0)) return false;
    if (!top_.names[0].empty() && top_.names[0] != "Unnamed: 0") return false;
    if (survey_.first_column_counts || survey_.first_column_quoted ||
        survey_.columns[0].numbers == 0) {
      return true;
    }
    file_.fail(top_.header_line,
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
    const bool point_in_doubt = top_.start.delimiter() == ';' && all.point.doubtful_line > 0;
    if (!point_in_doubt && all.comma.doubtful_line == 0) return '.';
    file_.fail(point_in_doubt ? all.point.doubtful_line : all.comma.doubtful_line,
               fmt::format("a number like 1{}500 may have decimals or thousands; set `decimal: "
                           "point` or `decimal: comma`",
                           point_in_doubt ? '.' : ','));
  }

  const TextFile& file_;
  const TableTop& top_;
  const DataOptions& options_;
  TableSurvey survey_;
  ColumnNames names_;
};

}  // namespace

TableColumns choose_columns(const TableTop& top, const DataOptions& options, Remarks& remarks) {
  return ColumnChooser(top, options).choose(remarks);
}

}  // namespace gossipsim
