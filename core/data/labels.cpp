#include "core/data/labels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "core/data/matrix.hpp"
#include "core/data/missing_rows.hpp"
#include "core/support/error.hpp"
#include "core/support/stable_order.hpp"
#include "core/tables/cells.hpp"
#include "core/text/folding.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::size_t kMaxClasses = 100'000;

}  // namespace

void LabelColumn::add(std::string_view text, std::optional<double> number, std::size_t line) {
  is_text_.push_back(!number);
  if (number) return values_.push_back(*number);
  if (codes_.empty()) {
    first_text_ = text;
    first_text_line_ = line;
  }
  auto code = codes_.find(text);
  if (code == codes_.end()) code = codes_.emplace(text, codes_.size()).first;
  if (codes_.size() > kMaxClasses)
    file_.fail(line, fmt::format("the labels are past the limit of {} texts", kMaxClasses));
  values_.push_back(code->second);
}

bool LabelColumn::add_unless_missing(const LabelFile::Label& label, bool drop) {
  if (is_missing(label.text)) {
    if (!drop) MissingRows(file_, drop).refuse(label.line, "the label", label.text);
    return false;
  }
  add(label.text, parse_number(label.text), label.line);
  return true;
}

// Numbers in rising order, then texts in alphabetical order.
std::vector<LabelColumn::Class> LabelColumn::classes() const {
  std::vector<double> numbers;
  for (std::size_t row = 0; row < size(); ++row) {
    if (!is_text_[row]) numbers.push_back(values_[row]);
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  std::vector<Class> all;
  all.reserve(numbers.size() + codes_.size());
  for (const double number : numbers) all.push_back({fmt::format("{}", number), number, false});
  const std::vector<std::pair<std::string_view, double>> texts(codes_.begin(), codes_.end());
  for (const std::size_t k : order_by(texts, [](const auto& text) { return to_lower(text.first); }))
    all.push_back({std::string(texts[k].first), texts[k].second, true});
  return all;
}

std::string LabelColumn::listed(const std::vector<Class>& classes) {
  constexpr std::size_t kShown = 8;
  std::string list;
  for (std::size_t k = 0; k < std::min(classes.size(), kShown); ++k) {
    list += k > 0 ? ", " : "";
    list += classes[k].is_text ? quote(classes[k].name) : classes[k].name;
  }
  return classes.size() > kShown ? list + ", ..." : list;
}

const LabelColumn::Class& LabelColumn::named_class(const std::vector<Class>& classes,
                                                   const std::string& name) const {
  const auto number = parse_number(name);
  const auto matches = [&](const Class& label) {
    return label.is_text ? to_lower(label.name) == to_lower(name) : number == label.value;
  };
  const auto count = std::ranges::count_if(classes, matches);
  if (count == 1) return *std::ranges::find_if(classes, matches);
  throw InputError(fmt::format(
      "{}: `positive` is {}, {}; the labels are {}", file_.name, quote(name),
      count == 0 ? "which no row has" : "which the file spells in more than one letter case",
      listed(classes)));
}

void LabelColumn::relabel(const std::vector<Class>& classes, const Dataset::Reading& reading) {
  std::map<std::pair<bool, double>, double> labels;
  for (const Class& each : classes)
    labels[{each.is_text, each.value}] = reading.label_of_class.at(each.name);
  for (std::size_t row = 0; row < size(); ++row)
    values_[row] = labels[{is_text_[row], values_[row]}];
}

Dataset::Reading LabelColumn::number_classes(const std::vector<Class>& classes,
                                             Remarks& remarks) const {
  constexpr std::size_t kFewClasses = 20;
  Dataset::Reading reading;
  for (std::size_t k = 0; k < classes.size(); ++k)
    reading.label_of_class[classes[k].name] = static_cast<double>(k);
  const std::string summary = fmt::format("{}: the labels are read as {} classes, in the order {}",
                                          file_.name, classes.size(), listed(classes));
  const bool has_fractions = std::ranges::any_of(
      classes, [](const Class& each) { return each.value != std::floor(each.value); });
  if (classes.size() > kFewClasses && (has_fractions || 2 * classes.size() > size())) {
    remarks.warnings.push_back(summary + "; if they are measurements or ids, see `label`");
  } else {
    remarks.notes.push_back(summary);
  }
  return reading;
}

Dataset LabelColumn::finish_test(std::shared_ptr<const Matrix> matrix, const DataOptions& options,
                                 Remarks& remarks) {
  Dataset::Reading reading{options.training->reading.label_of_class};
  if (reading.label_of_class.empty()) {
    if (codes_.empty()) return {std::move(matrix), std::move(values_)};
    file_.fail(first_text_line_,
               fmt::format("the label {} is not a finite number, as those of the training rows are",
                           quote(first_text_)));
  }
  const std::vector<Class> all = classes();
  std::multimap<std::string, double> loose;
  for (const auto& [name, label] : reading.label_of_class)
    loose.emplace(loosely_spelled(name), label);
  std::vector<Class> respelled;
  for (const Class& each : all) {
    if (reading.label_of_class.contains(each.name)) continue;
    const std::size_t twins = loose.count(loosely_spelled(each.name));
    if (twins != 1) {
      const char* cause =
          std::cmp_equal(matrix->columns() + 1, options.training->features())
              ? "; the file has one column too few, so it may lack the column of labels"
          : twins > 1 ? ", though several have one like it; spell the classes alike"
                      : ", so no model learns that class; remove its rows, or see `label`";
      throw InputError(
          fmt::format("{}: no training row has the label {}{}", file_.name, listed({each}), cause));
    }
    reading.label_of_class[each.name] = loose.find(loosely_spelled(each.name))->second;
    respelled.push_back(each);
  }
  if (!respelled.empty()) {
    remarks.notes.push_back(
        fmt::format("{}: {} read as in the training rows, which spell them a little otherwise",
                    file_.name, listed(respelled)));
  }
  relabel(all, reading);
  return {.matrix = std::move(matrix),
          .labels = std::move(values_),
          .outputs = options.training->outputs};
}

Dataset LabelColumn::finish(std::shared_ptr<const Matrix> matrix, const DataOptions& options,
                            Remarks& remarks) && {
  if (options.training != nullptr) return finish_test(std::move(matrix), options, remarks);
  const bool wants_classes = options.two_classes || options.many_classes || options.positive;
  if (!wants_classes && codes_.empty()) return {std::move(matrix), std::move(values_)};
  const std::vector<Class> all = classes();
  const bool mixed = !all.front().is_text && all.back().is_text;
  if (mixed && (all.size() > 2 || !wants_classes)) {
    file_.fail(first_text_line_, fmt::format("the label {} is not a finite number, as others are",
                                             quote(first_text_)));
  }
  std::vector<std::string> names;
  for (const auto& [name, code] : codes_) names.push_back(name);
  const auto twins = near_twins(names);
  if (twins)
    remarks.warnings.push_back(fmt::format(
        "{}: {} are different classes; if they are one, spell them alike", file_.name, *twins));
  const bool has_many = options.many_classes || (options.any_labels && all.size() > 2);
  if (has_many && !options.positive && all.size() > 1) {
    Dataset::Reading reading = number_classes(all, remarks);
    relabel(all, reading);
    return {std::move(matrix), std::move(values_), {}, all.size(), std::move(reading)};
  }
  if (all.size() == 1 || (all.size() > 2 && !options.positive)) {
    throw InputError(fmt::format(
        "{}: {} two label values, but the data has {} ({}); {}in a table, `label` picks the column",
        file_.name, wants_classes ? "classification needs" : "regression needs numbers or",
        all.size(), listed(all),
        all.size() > 2 ? "set `positive` to the one that stands against the rest; " : ""));
  }
  const Class& positive = options.positive ? named_class(all, *options.positive) : all.back();
  const double negative = options.many_classes ? 0 : -1;
  Dataset::Reading reading;
  for (const Class& each : all)
    reading.label_of_class[each.name] = &each == &positive ? 1 : negative;
  relabel(all, reading);
  std::vector<Class> rest = all;
  rest.erase(rest.begin() + (&positive - all.data()));
  const auto positives = static_cast<std::size_t>(std::ranges::count(values_, 1.0));
  remarks.notes.push_back(
      fmt::format("{}: label {} is read as +1 ({} rows), and {} as {} ({} rows)", file_.name,
                  listed({positive}), positives, listed(rest), negative, size() - positives));
  return {std::move(matrix),
          std::move(values_),
          {rest.size() == 1 ? rest[0].name : "", positive.name},
          options.many_classes ? 2U : 1U,
          std::move(reading)};
}

}  // namespace gossipsim
