#include "core/graph/readers/contact_columns.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/graph/readers/id_columns.hpp"
#include "core/support/error.hpp"
#include "core/tables/cells.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

using Columns = std::vector<std::size_t>;

bool has_switches(RowCursor row) {
  while (row.next()) {
    if (is_among(row.cell(1), "conn") && row.number(0)) return true;
  }
  return false;
}

// Two adjacent columns of ids have values in common. Times and classes seldom have any with them.
bool meet(const ContactSample& sample, std::size_t left, std::size_t right) {
  const auto graph = right == left + 1 ? graph_from(sample.rows, left) : std::nullopt;
  if (!graph) return false;
  const IdColumns ids(*graph);
  return ids.overlap > 0 && ids.loops < 0.25;
}

// The columns that no name explains, and then those past the names. Their order says what they are.
Columns spare_columns(const Cells& names, const ContactSample& sample,
                      const std::optional<Ends>& ids, bool has_named_time) {
  Columns spare;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const auto has = [&](Role role) { return has_role(names[column], role); };
    const bool is_other =
        has(Role::kDuration) || is_among(names[column], "weight") || has(Role::kRowNumber) ||
        (column == 0 && has(Role::kId) && (!has_named_time || sample.counts_rows(0)));
    if (!names[column].empty() && !is_other && !(ids && std::ranges::count(*ids, column) > 0))
      spare.push_back(column);
  }
  // pandas leaves its index without a name, even if that is the time.
  const bool may_need_first =
      !names.empty() && (has_named_time ? has_role(names[0], Role::kId) : names[0].empty());
  if (may_need_first && std::ranges::count(spare, 0) == 0 &&
      spare.size() + (ids ? 2 : 0) + (has_named_time ? 1 : 0) == 2)
    spare.insert(spare.begin(), 0);
  for (std::size_t more = 0; more < 4; ++more) spare.push_back(names.size() + more);
  return spare;
}

// Whether the columns `at` are "start end id id", and not "time id id" and one more.
bool have_ends(const ContactSample& sample, const Columns& at, bool has_duration) {
  std::size_t backward = 0;
  std::size_t sightings = 0;
  for (std::size_t row = 0; row < sample.rows.size(); ++row) {
    const auto [start, end] = std::pair(sample.number(row, at[0]), sample.number(row, at[1]));
    backward += sample.rows[row].size() <= at[3] || !end || end < start ? 1 : 0;
    sightings += row > 0 && end == start ? 1 : 0;
  }
  // A few bad rows must be reported, and not change how all the others are read.
  const bool ends_in_ids = meet(sample, at[2], at[3]);
  const bool may_be_intervals = backward == 0 || (ends_in_ids && 2 * backward < sample.rows.size());
  if (!may_be_intervals || (has_duration && !ends_in_ids)) return false;
  const bool ends_in_a_class =
      parse_integer(sample.first.cell(at[2])) && !sample.first.number(at[3]);
  const bool may_be_instants = meet(sample, at[1], at[2]);
  if (has_duration ? sightings > 0 && !may_be_instants
                   : ends_in_ids || !(may_be_instants || ends_in_a_class))
    return true;
  sample.first.fail(
      fmt::format(R"(these rows may be "start end id id", or "time id id" with further columns; )"
                  R"(set "format" to intervals, or to instants with a "duration", or {})",
                  kContactColumnsKey));
}

void assign_columns(ContactColumns& found, const ContactOptions& options,
                    const ContactSample& sample) {
  Cells names = found.top.names;
  const auto time = column_for(Role::kTime, names);
  const auto end = time ? column_for(Role::kEnd, names) : std::nullopt;
  for (const auto column : {time, end}) {
    if (column) names[*column].clear();
  }
  auto ids = named_ends(names);
  // Where the time has no other name, "from" and "to" may be its, or a title's words.
  if (!ids || (!time && is_among(names[(*ids)[0]], "from") &&
               spare_columns(names, sample, ids, false)[1] < names.size()))
    ids = lettered_ends(names);
  if (!options.columns.empty() && !(time && ids && (end || options.format != "intervals")))
    sample.first.fail(
        R"("columns" must name a source, a target, and a time or a start and an end)");
  Columns spare = spare_columns(names, sample, ids, time.has_value());
  const bool has_two_spare = spare[1] < names.size();
  if (!time && ids && has_two_spare && spare[0] > (*ids)[0])
    sample.first.fail(
        fmt::format("the header names the ids, but not the time; {}", kContactColumnsKey));
  bool has_end = options.format == "intervals";
  if (options.format == "auto")
    has_end = time  ? end.has_value()
              : ids ? has_two_spare && spare[1] < (*ids)[0]
                    : have_ends(sample, spare, options.duration.has_value());
  auto next = spare.begin();
  found.form = has_end ? ContactForm::kIntervals : ContactForm::kInstants;
  found.time = time ? *time : *next++;
  found.end = !has_end ? found.time : end ? *end : *next++;
  const auto met = std::adjacent_find(next, spare.end(), [&](std::size_t left, std::size_t right) {
    return time && !ids && right < names.size() && meet(sample, left, right);
  });
  if (met != spare.end()) next = met;
  found.ids = ids.value_or(Ends{next[0], next[1]});
  found.goes_by_position = !time && !ids;
}

}  // namespace

std::optional<double> ContactSample::number(std::size_t row, std::size_t column) const {
  if (column >= rows[row].size()) return std::nullopt;
  const auto pointed = parse_number(rows[row][column]);
  return pointed ? pointed : parse_decimal(rows[row][column], ',');
}

bool ContactSample::counts_rows(std::size_t column) const {
  const auto holds = [&](std::size_t row, double n) { return number(row, column) == n; };
  return rows.size() > 2 && counts_up(rows.size(), holds);
}

ContactColumns find_contact_columns(const TextFile& file, const ContactOptions& options,
                                    Remarks& remarks) {
  constexpr std::size_t kContactsSampled = 10'000;
  ContactColumns found{find_top(RowCursor(file),
                                {.content = RowContent::kIdsAndNumbers, .columns = options.columns},
                                remarks)};
  ContactSample sample{found.top.start, first_rows(found.top.start, kContactsSampled)};
  if (!sample.first.next())
    throw InputError(
        file.name + (found.top.above.empty() ? ": no contacts" : ": no contacts below the header"));
  if (options.format == "one" && !options.columns.empty())
    throw InputError(file.name + R"(: the ONE simulator's columns are fixed; remove "columns")");
  const bool is_open = options.format == "auto" && options.columns.empty();
  if (options.format == "one" || (is_open && has_switches(found.top.start))) return found;
  // A date and its time of day are one cell by now.
  Cells& names = found.top.names;
  const auto is_day = [](const std::string& name) {
    return to_lower(name).ends_with("date") || is_among(name, "day");
  };
  if (names.size() > found.top.written_columns) std::erase_if(names, is_day);
  assign_columns(found, options, sample);
  if (options.columns.empty()) doubt_contact_columns(found, sample, is_open, remarks);
  return found;
}

}  // namespace gossipsim
