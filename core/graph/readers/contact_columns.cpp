#include "core/graph/readers/contact_columns.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <unordered_set>

#include "core/graph/readers/rows.hpp"
#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

ContactColumns in_usual_places(ContactForm form, bool has_header) {
  if (form == ContactForm::kInstants) return {form, has_header};
  return {form, has_header, 0, 1, 2, 3};
}

std::optional<std::size_t> first_column_among(const std::vector<std::string>& header,
                                              std::initializer_list<std::string_view> names) {
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (std::ranges::count(names, plain_name(header[column])) > 0) return column;
  }
  return std::nullopt;
}

// The ids are the columns named so, or else the first two that hold no time.
std::optional<ContactColumns> named_contact_columns(const std::vector<std::string>& header) {
  const auto time = first_column_among(header, {"t", "time", "timestamp", "contacttime", "start",
                                                "begin", "starttime", "tstart", "onset"});
  if (!time) return std::nullopt;
  const auto end = first_column_among(header, {"end", "stop", "endtime", "tend", "terminus"});
  std::vector<std::size_t> others;
  for (std::size_t column = 0; others.size() < 2; ++column) {
    const bool is_no_id = column < header.size() &&
                          (header[column].empty() || plain_name(header[column]) == "duration");
    if (column != time && column != end && !is_no_id) others.push_back(column);
  }
  const auto first = first_column_among(header, {"i", "source", "id1", "node1", "tail"});
  const auto second = first_column_among(header, {"j", "target", "id2", "node2", "head"});
  if (first && second) others = {*first, *second};
  return ContactColumns{end ? ContactForm::kIntervals : ContactForm::kInstants,
                        true,
                        *time,
                        end.value_or(0),
                        others[0],
                        others[1]};
}

bool has_switches(RowCursor row) {
  do {
    if (to_lower(row.cell(1)) == "conn") return true;
  } while (row.next());
  return false;
}

// Two columns of ids have values in common. Times and classes seldom have any with them.
struct ContactSurvey {
  bool may_be_intervals = true;
  bool second_meets_third = false;
  bool third_meets_fourth = false;
};

ContactSurvey survey_contacts(RowCursor row) {
  constexpr std::size_t kRowsCompared = 10'000;
  std::array<std::unordered_set<std::string>, 3> values;
  std::size_t backward = 0;
  std::size_t rows = 0;
  do {
    const auto end = row.number(1);
    if (row.columns() < 4 || !end || *end < row.number(0).value_or(0)) ++backward;
    if (++rows > kRowsCompared) continue;
    for (std::size_t i = 0; i < values.size(); ++i) values[i].emplace(row.cell(i + 1));
  } while (row.next());
  const auto meets_third = [&values](std::size_t other) {
    return std::ranges::any_of(values[1],
                               [&](const std::string& id) { return values[other].contains(id); });
  };
  // A few bad rows must be reported, and not change how all the others are read.
  const bool third_meets_fourth = meets_third(2);
  return {backward == 0 || (third_meets_fourth && 2 * backward < rows), meets_third(0),
          third_meets_fourth};
}

ContactForm form_by_rows(const TextFile& file, const RowCursor& first, bool has_duration) {
  const ContactSurvey found = survey_contacts(first);
  if (!found.may_be_intervals) return ContactForm::kInstants;
  if (has_duration && !found.third_meets_fourth) return ContactForm::kInstants;
  const bool ends_in_a_class = parse_integer(first.cell(2)) && !first.number(3);
  if (!has_duration && (found.third_meets_fourth || !(found.second_meets_third || ends_in_a_class)))
    return ContactForm::kIntervals;
  throw InputError(
      file.name + R"(: these rows may be "start end id id", or "time id id" with further columns; )"
                  R"(set "format" to intervals, or to instants with a "duration")");
}

}  // namespace

std::vector<std::string> contact_format_names() { return {"auto", "instants", "intervals", "one"}; }

ContactColumns find_contact_columns(const TextFile& file, std::string_view format,
                                    bool has_duration) {
  RowCursor row(file);
  if (!row.next()) throw InputError(file.name + ": no contacts");
  const std::vector<std::string> top = row.cells();
  const bool has_header =
      std::ranges::none_of(
          top, [](const std::string& cell) { return parse_number(cell).has_value(); }) &&
      !row.number(0);
  if (has_header && !row.next()) throw InputError(file.name + ": no contacts below the header");
  if (format == "one" || (format == "auto" && has_switches(row)))
    return in_usual_places(ContactForm::kSwitches, has_header);

  const ContactForm asked = format == "instants" ? ContactForm::kInstants : ContactForm::kIntervals;
  const auto named = has_header ? named_contact_columns(top) : std::nullopt;
  if (named && (format == "auto" || named->form == asked)) return *named;
  return in_usual_places(format == "auto" ? form_by_rows(file, row, has_duration) : asked,
                         has_header);
}

}  // namespace gossipsim
