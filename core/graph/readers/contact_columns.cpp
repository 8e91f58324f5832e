#include "core/graph/readers/contact_columns.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <unordered_set>

#include <fmt/format.h>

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

// Two columns of ids have values in common. Times and classes seldom have any with them.
bool meets_next_column(RowCursor row, std::size_t column) {
  constexpr int kRowsCompared = 10'000;
  std::unordered_set<std::string> own;
  std::unordered_set<std::string> next;
  for (int rows = 0; rows < kRowsCompared; ++rows) {
    own.emplace(row.cell(column));
    next.emplace(row.cell(column + 1));
    if (!row.next()) break;
  }
  return std::ranges::any_of(own, [&next](const std::string& id) { return next.contains(id); });
}

std::array<std::size_t, 2> unnamed_id_columns(const std::vector<std::string>& header,
                                              const RowCursor& first, std::size_t time,
                                              std::size_t end) {
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < header.size() || others.size() < 2; ++column) {
    const std::string name = column < header.size() ? header[column] : "more";
    if (column != time && column != end && !name.empty() && plain_name(name) != "duration" &&
        plain_name(name) != "weight")
      others.push_back(column);
  }
  for (std::size_t i = 0; i + 1 < others.size(); ++i) {
    if (others[i + 1] == others[i] + 1 && meets_next_column(first, others[i]))
      return {others[i], others[i + 1]};
  }
  return {others[0], others[1]};
}

std::optional<ContactColumns> named_contact_columns(const std::vector<std::string>& header,
                                                    const RowCursor& first_row) {
  const auto time = first_column_among(header, {"t", "time", "timestamp", "contacttime", "start",
                                                "begin", "starttime", "tstart", "onset"});
  if (!time) return std::nullopt;
  const auto end = first_column_among(header, {"end", "stop", "endtime", "tend", "terminus"});
  const auto first = first_column_among(header, {"i", "source", "from", "id1", "node1", "tail"});
  const auto second = first_column_among(header, {"j", "target", "to", "id2", "node2", "head"});
  const auto ids = first && second
                       ? std::array{*first, *second}
                       : unnamed_id_columns(header, first_row, *time, end.value_or(*time));
  return ContactColumns{end ? ContactForm::kIntervals : ContactForm::kInstants,
                        true,
                        *time,
                        end.value_or(0),
                        ids[0],
                        ids[1]};
}

// SNAP and KONECT put the ids first, and other tools write switches without CONN.
void refuse_other_forms(const RowCursor& first, bool has_named_time) {
  const auto is_small = [&](std::size_t column) { return first.number(column).value_or(0) < 1e6; };
  for (std::size_t column = 2; column < first.columns(); ++column) {
    if (const std::string cell = to_lower(first.cell(column)); cell == "up" || cell == "down")
      first.fail(R"(a link that goes up or down must be written as "time CONN id id up|down")");
    if (!has_named_time && is_small(0) && is_small(1) && first.number(column).value_or(0) > 1e8) {
      first.fail(
          fmt::format("column {} looks like the time; name the columns in a header such as "
                      R"("i j t", or set "format" if the time does come first)",
                      column + 1));
    }
  }
}

bool has_switches(RowCursor row) {
  do {
    if (to_lower(row.cell(1)) == "conn") return true;
  } while (row.next());
  return false;
}

ContactForm form_by_rows(const TextFile& file, const RowCursor& first, bool has_duration) {
  std::size_t backward = 0;
  std::size_t rows = 0;
  RowCursor row = first;
  do {
    const auto end = row.number(1);
    if (row.columns() < 4 || !end || *end < row.number(0).value_or(0)) ++backward;
    ++rows;
  } while (row.next());
  // A few bad rows must be reported, and not change how all the others are read.
  const bool ends_in_ids = meets_next_column(first, 2);
  const bool may_be_intervals = backward == 0 || (ends_in_ids && 2 * backward < rows);
  if (!may_be_intervals || (has_duration && !ends_in_ids)) return ContactForm::kInstants;
  const bool ends_in_a_class = parse_integer(first.cell(2)) && !first.number(3);
  if (!has_duration && (ends_in_ids || !(meets_next_column(first, 1) || ends_in_a_class)))
    return ContactForm::kIntervals;
  throw InputError(
      file.name + R"(: these rows may be "start end id id", or "time id id" with further columns; )"
                  R"(set "format" to intervals, or to instants with a "duration")");
}

}  // namespace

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
  const auto named = has_header ? named_contact_columns(top, row) : std::nullopt;
  if (format == "auto") refuse_other_forms(row, named.has_value());
  if (named && (format == "auto" || named->form == asked)) return *named;
  return in_usual_places(format == "auto" ? form_by_rows(file, row, has_duration) : asked,
                         has_header);
}

}  // namespace gossipsim
