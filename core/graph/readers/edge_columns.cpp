#include "core/graph/readers/edge_columns.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string_view>
#include <tuple>
#include <utility>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// "FromNodeId", "source_id" and "from" all name the same end.
std::string end_name(std::string_view cell) {
  std::string name = plain_name(cell);
  for (const std::string_view suffix : {"id", "name", "node", "vertex"}) {
    if (name.size() > suffix.size() && name.ends_with(suffix)) {
      name.erase(name.size() - suffix.size());
    }
  }
  return name;
}

std::optional<std::size_t> column_named(const Cells& header,
                                        std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (end_name(header[column]) == name) return column;
    }
  }
  return std::nullopt;
}

using Ends = std::pair<std::size_t, std::size_t>;

// Not "start_time" and "end_time", nor the ids "src1" and "dst1".
bool is_name_of_place(std::string_view rest) {
  constexpr std::array<std::string_view, 16> kPlaces{
      "addr", "agent", "airport", "as",     "bus",  "city",    "country", "gene",
      "host", "ip",    "router",  "sensor", "site", "station", "stop",    "user"};
  return std::any_of(kPlaces.begin(), kPlaces.end(),
                     [&](std::string_view place) { return end_name(rest) == place; });
}

// Two names that differ only in their first word, as "from_city" and "to_city" do.
std::optional<Ends> prefixed_ends(const Cells& header) {
  constexpr std::array<std::array<std::string_view, 2>, 5> kPairs{{{"source", "target"},
                                                                   {"from", "to"},
                                                                   {"src", "dst"},
                                                                   {"start", "end"},
                                                                   {"origin", "destination"}}};
  Cells names(header.size());
  std::transform(header.begin(), header.end(), names.begin(), plain_name);
  for (std::size_t source = 0; source < names.size(); ++source) {
    for (const auto& [first, second] : kPairs) {
      if (!names[source].starts_with(first)) continue;
      const std::string rest = names[source].substr(first.size());
      const auto target = std::find(names.begin(), names.end(), std::string(second) + rest);
      if (target != names.end() && is_name_of_place(rest))
        return Ends(source, target - names.begin());
    }
  }
  return std::nullopt;
}

std::optional<Ends> named_ends(const Cells& header) {
  const auto source =
      column_named(header, {"source", "src", "from", "origin", "start", "sender", "tail"});
  const auto target = column_named(
      header, {"target", "dst", "dest", "destination", "tgt", "to", "end", "receiver", "head"});
  return source && target ? Ends(*source, *target) : prefixed_ends(header);
}

// These are as likely to be ids, so they make a header only if they do not come again.
std::optional<Ends> numbered_ends(const Cells& header) {
  constexpr std::array<std::array<std::string_view, 2>, 6> kPairs{{{"node1", "node2"},
                                                                   {"nodea", "nodeb"},
                                                                   {"id1", "id2"},
                                                                   {"vertex1", "vertex2"},
                                                                   {"u", "v"},
                                                                   {"i", "j"}}};
  for (const auto& pair : kPairs) {
    const auto source = column_named(header, {pair[0]});
    const auto target = column_named(header, {pair[1]});
    if (source && target) return std::pair(*source, *target);
  }
  return std::nullopt;
}

bool has_number(const Cells& cells, std::size_t column) {
  return column < cells.size() && parse_number(cells[column]);
}

bool has_numeric_ends(const Cells& cells) { return has_number(cells, 0) && has_number(cells, 1); }

bool comes_again(const std::vector<Cells>& rows, std::size_t at) {
  const Cells& top = rows[at];
  return std::any_of(rows.begin() + at + 1, rows.end(), [&](const Cells& row) {
    return std::find_first_of(row.begin(), row.end(), top.begin(), top.end()) != row.end();
  });
}

bool is_unnamed_header(const std::vector<Cells>& rows, std::size_t at) {
  const Cells& top = rows[at];
  if (top.size() < 2 || has_number(top, 0) || has_number(top, 1)) return false;
  if (top.size() > 2 && (has_number(top, 2) || is_absent(top[2]))) return false;
  const bool words_above_numbers = top.size() > 2 && has_number(rows[at + 1], 2);
  return words_above_numbers || std::all_of(rows.begin() + at + 1, rows.end(), has_numeric_ends);
}

// Text that has neither the width of the rows below nor an edge's look.
bool is_title(const std::vector<Cells>& rows, std::size_t at) {
  const Cells& top = rows[at];
  if (top.size() < 2) return true;
  const bool odd_width = top.size() != rows[at + 1].size() && top.size() != rows.back().size();
  return odd_width && !has_number(top, 0);
}

}  // namespace

bool is_divided_title(const std::vector<Cells>& rows, std::size_t at, char delimiter) {
  return delimiter == kBlankRuns && at + 1 < rows.size() && rows[at].size() != rows[at + 1].size();
}

void find_other_columns(EdgeColumns& columns, const Cells& first_edge) {
  const Cells& header = columns.above.back();
  columns.has_header = true;
  columns.type = column_named(header, {"type"});
  columns.weight = column_named(header, {"weight", "weights", "value", "w"});
  const bool lone_extra = header.size() == 3 && std::max(columns.source, columns.target) == 1;
  if (!columns.weight && lone_extra && has_number(first_edge, 2) &&
      !column_named(header, {"id", "key", "time", "timestamp", "date", "year", "label", "type"})) {
    columns.weight = 2;
  }
}

std::vector<Cells> first_rows(RowCursor row, std::size_t most) {
  std::vector<Cells> rows;
  while (rows.size() < most && row.next()) {
    Cells cells = row.cells();
    // A wide row here is a matrix's, and need not be kept whole.
    cells.resize(std::min<std::size_t>(cells.size(), 1000));
    // A NetworkX dictionary is one cell, however many blanks it holds.
    if (cells.size() > 2 && cells[2].starts_with('{')) cells.resize(3);
    rows.push_back(std::move(cells));
  }
  return rows;
}

std::optional<EdgeColumns> named_edge_columns(const RowCursor& start) {
  const std::vector<Cells> rows = first_rows(start, kMostRowsAboveEdges + 1);
  for (std::size_t at = 0; at < rows.size() && !has_numeric_ends(rows[at]); ++at) {
    const auto ends = named_ends(rows[at]);
    if (!ends || is_divided_title(rows, at, start.delimiter())) continue;
    EdgeColumns columns{.above = {rows.begin(), rows.begin() + at + 1},
                        .ends_are_named = true,
                        .source = ends->first,
                        .target = ends->second};
    find_other_columns(columns, at + 1 == rows.size() ? Cells() : rows[at + 1]);
    return columns;
  }
  return std::nullopt;
}

EdgeColumns find_edge_columns(const RowCursor& start, std::optional<bool> header) {
  if (header == false) return {};
  if (auto named = named_edge_columns(start)) return *std::move(named);
  const std::vector<Cells> rows = first_rows(start, kEdgeRowsSampled);
  EdgeColumns columns;
  std::size_t at = 0;
  for (; at + 1 < rows.size() && at < kMostRowsAboveEdges && is_title(rows, at); ++at) {
    columns.above.push_back(rows[at]);
  }
  if (at + 1 >= rows.size()) return columns;
  const auto ends = numbered_ends(rows[at]);
  const bool named_once = ends && !comes_again(rows, at);
  if ((header && at == 0) || named_once || is_unnamed_header(rows, at)) {
    columns.above.push_back(rows[at]);
    if (ends) std::tie(columns.source, columns.target) = *ends;
    columns.ends_are_named = ends.has_value();
    // pandas puts its row numbers under an empty name.
    if (!ends && rows[at].size() > 2 && rows[at][0].empty()) {
      columns.source = 1;
      columns.target = 2;
    }
    // A line of counts names no columns.
    if (!has_number(rows[at], 0)) find_other_columns(columns, rows[at + 1]);
  }
  return columns;
}

}  // namespace gossipsim
