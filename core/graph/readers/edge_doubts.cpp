#include "core/graph/readers/edge_doubts.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "core/graph/components.hpp"
#include "core/graph/id_table.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kHeaderKey =
    R"(set "topology.header" to true to skip it, or to false if it is an edge)";

constexpr std::string_view kEndKeys =
    R"(set "topology.source" and "topology.target" to the columns of an edge's ends)";

// Two words that never return may be column names whatever they say.
bool starts_with_stray_words(const GraphDraft& draft) {
  if (draft.edges.size() < 2 || draft.edges[0].b != 1) return false;
  if (parse_number(draft.ids[0]) || parse_number(draft.ids[1])) return false;
  return std::all_of(draft.edges.begin() + 1, draft.edges.end(),
                     [](Edge edge) { return std::min(edge.a, edge.b) > 1; });
}

// "agents edges", or Matrix Market's "agents agents edges".
bool may_start_with_counts(const GraphDraft& draft, const Cells& cells) {
  const auto agents = parse_integer(cells[0]);
  const bool shaped = cells.size() == 2 || (cells.size() == 3 && cells[0] == cells[1]);
  if (!agents || !shaped || cells.back() != std::to_string(draft.edges.size() - 1)) return false;
  std::vector<bool> used(draft.agents);
  for (std::size_t i = 1; i < draft.edges.size(); ++i) {
    used[draft.edges[i].a] = true;
    used[draft.edges[i].b] = true;
  }
  return std::count(used.begin(), used.end(), true) == *agents;
}

bool names_coordinates(const Cells& header) {
  return header.size() == 3 && plain_name(header[1]) == "x" && plain_name(header[2]) == "y";
}

// "New York Boston" and "a binds b" both put an agent outside the first two columns.
void refuse_agents_in_other_columns(const GraphDraft& draft, const EdgeColumns& columns,
                                    const FirstEdges& first, const TextFile& file) {
  std::map<std::string_view, std::size_t> other_words;
  for (const Cells& row : first.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (!columns.is_end(column) && !parse_number(row[column]))
        other_words.emplace(row[column], column);
    }
  }
  for (const std::string& id : draft.ids) {
    const auto word = other_words.find(id);
    if (word == other_words.end()) continue;
    file.fail(first.line,
              fmt::format("the agent {} is also in column {}; put ids with blanks in quotes, or {}",
                          quote(id), word->second + 1, kEndKeys));
  }
}

bool sources_count_up(const GraphDraft& draft) {
  const std::size_t base = draft.ids[draft.edges[0].a] == "1" ? 1 : 0;
  for (std::size_t k = 0; k < draft.edges.size(); ++k) {
    if (draft.ids[draft.edges[k].a] != std::to_string(base + k)) return false;
  }
  return true;
}

// Small weights seldom make a simple graph with the targets, unless they are all the same.
bool next_columns_may_be_ends(const std::vector<Cells>& rows) {
  std::set<std::string_view> thirds;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const Cells& row : rows) {
    if (row.size() < 3 || !parse_integer(row[2]) || row[1] == row[2]) return false;
    if (!pairs.emplace(row[1], row[2]).second) return false;
    thirds.insert(row[2]);
  }
  return rows.size() >= 3 && thirds.size() > 1;
}

bool next_columns_are_connected(const std::vector<Cells>& rows) {
  IdTable ids;
  GraphDraft other;
  for (const Cells& row : rows) other.edges.push_back({ids.intern(row[1]), ids.intern(row[2])});
  other.agents = ids.size();
  Remarks unused;
  return component_sizes(Graph(std::move(other), unused)).size() == 1;
}

// A tree has one agent more than it has edges, and a ring has no loop and repeats no target.
bool may_be_ring_or_tree(const GraphDraft& draft, const std::vector<Cells>& rows) {
  if (draft.agents == draft.edges.size() + 1) return true;
  std::set<std::string_view> targets;
  for (const Cells& row : rows) {
    if (row[0] == row[1]) return false;
    targets.insert(row[1]);
  }
  return rows.size() < 10 || 4 * targets.size() > 3 * rows.size();
}

// The sources of a weighted ring or tree count up just as row numbers do.
void doubt_row_numbers(const GraphDraft& draft, const FirstEdges& first, const TextFile& file,
                       Remarks& remarks) {
  if (!next_columns_may_be_ends(first.rows) || !sources_count_up(draft)) return;
  if (!may_be_ring_or_tree(draft, first.rows))
    file.fail(first.line, fmt::format("column 1 may number the rows; {}", kEndKeys));
  if (!next_columns_are_connected(first.rows)) return;
  remarks.warnings.push_back(
      fmt::format("{}:{}: column 1 is read as ids, but it may number the rows; {}", file.name,
                  first.line, kEndKeys));
}

}  // namespace

void doubt_ends(const GraphDraft& draft, const EdgeColumns& columns, const FirstEdges& first,
                const TextFile& file, Remarks& remarks) {
  refuse_agents_in_other_columns(draft, columns, first, file);
  if (columns.is_end(0)) doubt_row_numbers(draft, first, file, remarks);
}

void doubt_top(const GraphDraft& draft, const EdgeColumns& columns, const FirstEdges& first,
               const TextFile& file, Remarks& remarks) {
  const auto is_agent = [&](const std::string& id) {
    return !parse_number(id) &&
           std::find(draft.ids.begin(), draft.ids.end(), id) != draft.ids.end();
  };
  for (const auto& cells : columns.above) {
    const auto ends = cells.begin() + std::min<std::ptrdiff_t>(2, std::ssize(cells));
    if (const auto agent = std::find_if(cells.begin(), ends, is_agent); agent != ends) {
      file.fail(first.line, fmt::format("{} in a header or title above is also an agent; {}",
                                        quote(*agent), kHeaderKey));
    }
  }
  if (columns.has_header && !columns.ends_are_named && names_coordinates(columns.above.back())) {
    file.fail(first.line,
              R"(these are positions; use {type: geometric, positions: FILE, radius: R})");
  }
  if (columns.has_header) return;
  if (may_start_with_counts(draft, first.rows[0])) {
    file.fail(first.line, fmt::format("this row may count the agents and edges; {}", kHeaderKey));
  }
  if (starts_with_stray_words(draft)) {
    remarks.warnings.push_back(fmt::format("{}:{}: read as an edge, but it may be a header; {}",
                                           file.name, first.line, kHeaderKey));
  }
}

}  // namespace gossipsim
